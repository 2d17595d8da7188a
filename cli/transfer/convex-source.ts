import { createHash } from 'node:crypto'
import { DESCRIBE_SET, READ_DOCUMENTS } from '../../convex/lib/export'
import type { SetDescription } from '../../convex/lib/export'
import { formats as formatsTable } from '../../convex/lib/tables'
import { workspaceOperations } from '../../domain/operations'
import type { RawSettings } from '../../server/auth/settings/raw'
import { rethrowAsOutage } from '../../server/auth/stores/backend'
import { createConvexBackend } from '../../server/auth/stores/convex/backend'
import { createConvexAdminClient } from '../../server/auth/stores/convex/client'
import { readConvexConnection } from '../../server/auth/stores/convex/settings'
import { err, isGatehouseError } from '../../shared/errors'
import type { Page } from '../../shared/page'
import type { Source } from './databases'
import { describeDeclared, transferError } from './description'
import type { TableDescription } from './description'

const TIMEOUT_MS = 60_000

type Document = Record<string, unknown>

/** Convex gives no snapshot across queries. So each table is read a second time after all have been read, and must be the same. */
export async function openConvexSource(settings: RawSettings): Promise<Source> {
  const client = createConvexAdminClient({ ...readConvexConnection(settings), timeoutMs: TIMEOUT_MS })
  const setNameByTable = new Map<string, string>()
  const digestByTable = new Map<string, string>()

  function ask(name: string, operation: string, input?: unknown): Promise<unknown> {
    // Whichever version is deployed will do.
    return createConvexBackend(client, { name, version: 0, queries: {}, mutations: {} }).query(operation, input).catch(rethrowAsOutage)
  }

  async function scan(table: string, take: (document: Document) => void): Promise<string> {
    const digest = createHash('sha256')
    let cursor: string | null = null
    do {
      const page = await ask(setNameByTable.get(table) ?? workspaceOperations.name, READ_DOCUMENTS, { table, cursor }) as Page<Document>
      for (const document of page.items) {
        take(document)
        digest.update(JSON.stringify(document))
      }
      cursor = page.cursor
    } while (cursor !== null)
    return digest.digest('hex')
  }

  async function rescan(table: string): Promise<number> {
    let count = 0
    if (await scan(table, () => count++) === digestByTable.get(table)) return count
    throw err('ERR_CONFLICT', `${table} was written to during the export, so nothing was exported. Stop every server, and export again.`)
  }

  // A set's first write enters it in `formats`.
  const setNames = new Set<string>([workspaceOperations.name])
  digestByTable.set(formatsTable.name, await scan(formatsTable.name, ({ name }) => setNames.add(String(name))))

  const found: Pick<Source, 'formats' | 'tables' | 'obstacles'> = { formats: [], tables: [], obstacles: [] }
  for (const name of setNames) {
    const set = await ask(name, DESCRIBE_SET).then(text => JSON.parse(text as string) as SetDescription, ignoreMissingFunctions)
    if (!set?.tables) {
      const reason = set ? 'is a set whose tables are not declared with declareTable' : `has data, but convex/${name}.ts is not deployed`
      found.obstacles.push({ name, reason })
      continue
    }
    found.formats.push({ name, version: set.version })
    found.tables.push(...describeDeclared(set.tables, set.version))
    for (const table of set.tables) setNameByTable.set(table.name, name)
  }

  return {
    ...found,
    async readRows(table, take) {
      let seq = 0
      digestByTable.set(table.name, await scan(table.name, document => take(toRow(table, ++seq, document))))
    },
    async recount(table) {
      // A set that got its first write meanwhile would be missing altogether.
      if (table === found.tables[0]) await rescan(formatsTable.name)
      return rescan(table.name)
    },
    close() {},
  }
}

function ignoreMissingFunctions(error: unknown): undefined {
  if (!isGatehouseError(error) || !error.message.includes('are not deployed')) throw error
}

/** An older document lacks the fields that were added later. */
function toRow({ name, columns }: TableDescription, seq: number, { _id, _creationTime, ...fields }: Document): unknown[] {
  const undeclared = Object.keys(fields).find(field => !columns.some(column => column.name === field))
  if (undeclared) throw transferError(`In ${name}, the row ${_id} has the field ${undeclared}, which its table does not declare.`)
  return [seq, _id, ...columns.map(column => Object.hasOwn(fields, column.name) ? fields[column.name] : column.fallback ?? null)]
}
