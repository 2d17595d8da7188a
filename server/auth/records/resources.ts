// The app's own rows: how it declares a way to load them, and the one place that does.
import { MAX_CHECKS } from '../../../shared/access/decision'
import { findKind } from '../../../shared/access/kinds'
import type { RecordKind, RecordRow } from '../../../shared/access/kinds'
import { toRecordId } from '../../../shared/access/records'
import { authError, err } from '../../../shared/errors'
import { isRecordId } from '../../../shared/fields'
import { loadInTime } from '../../../shared/in-time'
import type { InputSchema } from '../../../shared/input'
import { inEnglish } from '../../../shared/messages/english'

export interface ResourceDefinition<Kind extends RecordKind = RecordKind, Row extends RecordRow = RecordRow> {
  kind: Kind
  /** The rows with these ids, in any order. Those of other workspaces may be among them. */
  load: (ids: string[], context: { workspaceId: string, signal: AbortSignal }) => readonly Row[] | PromiseLike<readonly Row[]>
  /** An id that fails it is not loaded, and counts as missing. For a column that refuses other text, such as a UUID. */
  id?: InputSchema
  /** Default 5000. */
  loadTimeoutMs?: number
}

const DEFINED = Symbol.for('gatehouse.resource')
const DEFAULT_LOAD_TIMEOUT_MS = 5000

const definitions = new Map<string, ResourceDefinition>()
/** Whether any row that a kind's `load` has given had the field. No entry until it has given one. */
const hasRestrictedField = new Map<string, boolean>()

/** The default export of a file in `server/resources/`. */
export function defineResource<Kind extends RecordKind, Row extends RecordRow>(
  definition: ResourceDefinition<Kind, Row>,
): ResourceDefinition<Kind, Row> {
  if (typeof definition.load !== 'function') throw err('ERR_SETTINGS', `The resource "${definition.kind}" has no load function.`)
  return Object.freeze({ ...definition, [DEFINED]: true })
}

/** Gives a sentence for each fault: a kind that cannot be loaded must stop the server. */
export function installResources(files: [name: string, exported: object][]): string[] {
  definitions.clear()
  hasRestrictedField.clear()
  const faults: string[] = []
  for (const [file, exported] of files) {
    const defined = Object.values(exported).filter(value => Object(value) === value && DEFINED in value) as ResourceDefinition[]
    for (const definition of new Set(defined)) {
      const { kind } = definition
      if (!findKind(kind)) faults.push(`server/resources/${file} loads the kind "${kind}", which gatehouse.access.ts does not declare.`)
      if (definitions.has(kind)) faults.push(`server/resources/${file} loads the kind "${kind}", as another file does.`)
      definitions.set(kind, definition)
    }
  }
  return faults
}

/** The rows of this workspace, by id. A missing row and another workspace's are both absent. A failure is an outage. */
export async function loadRows(kind: string, ids: Iterable<string>, workspaceId: string): Promise<Map<string, RecordRow>> {
  const definition = definitions.get(kind)
  if (!definition) throw err('ERR_SETTINGS', `No file in server/resources/ exports a defineResource for the kind "${kind}".`)
  const wanted = [...new Set(ids)].filter(id => isRecordId(id) && definition.id?.safeParse(id).success !== false)
  if (wanted.length === 0) return new Map()

  const { load, loadTimeoutMs = DEFAULT_LOAD_TIMEOUT_MS } = definition
  try {
    const rows = await loadInTime(loadTimeoutMs, signal => load(wanted, { workspaceId, signal }))
    if (rows.length > 0 && !hasRestrictedField.get(kind)) hasRestrictedField.set(kind, rows.some(saysIfRestricted))
    return new Map(rows.filter(row => row.workspaceId === workspaceId).map(row => [toRecordId(row.id) ?? '', row]))
  }
  catch (cause) {
    throw authError('resource', inEnglish('error.recordUnavailable'), cause)
  }
}

/**
 * Whether `load` gives `restricted` for records that a list's query gave without it, and that so passed for open.
 * A kind whose rows have never had the field is not asked again.
 */
export async function findsRestrictedField(kind: string, ids: string[], workspaceId: string): Promise<boolean> {
  if (!definitions.has(kind) || hasRestrictedField.get(kind) === false) return false
  for (let start = 0; start < ids.length; start += MAX_CHECKS) {
    const rows = await loadRows(kind, ids.slice(start, start + MAX_CHECKS), workspaceId)
    if ([...rows.values()].some(saysIfRestricted)) return true
  }
  return false
}

export function saysIfRestricted(row: RecordRow): boolean {
  return row.restricted !== undefined
}
