import { frozenCopy } from '../frozen'
import type { Resource } from './decision'
import { findKind, permissionsOfShare } from './kinds'
import type { RecordKind, RecordRow } from './kinds'
import type { Permission } from './roles'

type Row = Readonly<Record<string, unknown>>

/** One share that a member holds, themselves or through a group. */
export interface HeldShare {
  readonly kind: string
  readonly recordId: string
  readonly role: string
  readonly groupId: string | null
}

/** A member's shares on one kind, by record. */
export type HeldShares = ReadonlyMap<string, readonly HeldShare[]>

/** The values of `restricted` that leave a record open. Any other closes it. */
export const UNRESTRICTED = Object.freeze([false, 0, null])

/** What a decision is about. The row is in a private field, so no copy of a decision, and no JSON, holds it. */
export class AskedResource implements Resource {
  readonly kind: Resource['kind']
  readonly id: string | undefined
  readonly workspaceId: string | undefined
  readonly #row: Row | undefined
  #attributes: Row | undefined

  constructor(kind: Resource['kind'], id: string | undefined, workspaceId: string | undefined, row: Row | undefined) {
    this.kind = kind
    this.id = id
    this.workspaceId = workspaceId
    this.#row = row
    Object.freeze(this)
  }

  /** For filters. It is copied only if one asks. */
  get attributes(): Row | undefined {
    if (this.#attributes || !this.#row) return this.#attributes
    const copy = frozenCopy(this.#row)
    // A date cannot be frozen. If a row may hold one, no filter gets the copy that another has had.
    if (Object.values(copy).every(value => typeof value !== 'object' || value === null)) this.#attributes = copy
    return copy
  }

  get restricted(): boolean {
    return this.#row !== undefined && isRestrictedRow(this.#row)
  }

  /** For our own code, which changes nothing. A plain resource has no row. */
  static rowOf(resource: Resource | undefined): Row | undefined {
    return resource && #row in resource ? resource.#row : undefined
  }
}

/** Takes a copy, so that a getter cannot show one thing to the roles and another to a filter. */
export function toAsked(resource: Resource): Resource {
  if (AskedResource.rowOf(resource)) return resource
  const { kind, id, workspaceId, attributes } = resource
  if (!attributes && !findKind(kind)) return Object.freeze({ kind, id, workspaceId })

  // Server code may spread its row into the resource. A spread misses a class's getters, and our `kind` must not pass for a column.
  const row = { ...resource, kind: undefined, id, workspaceId, restricted: resource.restricted }
  return askAbout(kind, attributes ? withAttributes(row, attributes) : row)
}

/** `attributes` is meant to be the row, but may be a column that users fill. So it can add to `named`, and never overrule it. */
function withAttributes({ attributes: _, restricted, ...named }: Row, attributes: Row): Row {
  const row: Record<string, unknown> = { ...attributes }
  let isContradicted = false
  for (const [field, value] of Object.entries(named)) {
    if (value === undefined) continue
    if (row[field] === undefined) row[field] = value
    else isContradicted ||= field === 'id' ? toRecordId(row.id) !== toRecordId(value) : row[field] !== value
  }
  // Where the two disagree, the row is in no workspace, or is closed.
  if (isContradicted) row.workspaceId = undefined
  const closure = isRestrictedRow({ restricted }) ? restricted : attributes.restricted ?? restricted
  return closure === undefined ? row : { ...row, restricted: closure }
}

/** A row as `can()` takes it. */
export function askAbout(kind: string, row: RecordRow | Row): Resource {
  const { id, workspaceId } = row
  return new AskedResource(kind as RecordKind, toRecordId(id), typeof workspaceId === 'string' ? workspaceId : undefined, row as Row)
}

export function toRecordId(value: unknown): string | undefined {
  return typeof value === 'string' ? value : typeof value === 'number' || typeof value === 'bigint' ? String(value) : undefined
}

export function isRestrictedRow({ restricted }: Row): boolean {
  return restricted !== undefined && restricted !== false && restricted !== null && restricted !== 0
}

/** The record itself, and each parent that its row names. */
export function listSources(kind: string, row: Row): { kind: string, recordId: string }[] {
  const sources = []
  for (const source of findKind(kind)?.sources ?? []) {
    const recordId = toRecordId(row[source.field])
    if (recordId !== undefined) sources.push({ kind: source.kind, recordId })
  }
  return sources
}

/** The shares that reach a row. Those that were not loaded are not among them, and so give nothing. */
export function listSharesOn(loaded: ReadonlyMap<string, HeldShares> | undefined, kind: string, row: Row): HeldShare[] {
  const shares: HeldShare[] = []
  for (const source of findKind(kind)?.sources ?? []) {
    const recordId = toRecordId(row[source.field])
    const held = recordId === undefined ? undefined : loaded?.get(source.kind)?.get(recordId)
    if (held) shares.push(...held)
  }
  return shares
}

export function shareGives({ kind, role }: Pick<HeldShare, 'kind' | 'role'>, permission: Permission): boolean {
  return (permissionsOfShare(kind, role) as readonly string[]).includes(permission)
}
