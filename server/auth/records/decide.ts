import { can } from '../../../shared/access/can'
import type { AccessDecision, Resource } from '../../../shared/access/decision'
import { findKind } from '../../../shared/access/kinds'
import type { RecordRow } from '../../../shared/access/kinds'
import { askAbout, AskedResource, toAsked } from '../../../shared/access/records'
import type { Permission } from '../../../shared/access/roles'
import { err } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import type { AuthenticatedSession, SessionContext } from '../../../shared/session'
import { recordDecision } from '../upkeep/metrics'
import { loadSharesOn } from './member-shares'
import { loadRows } from './resources'

/** A resource as a caller from outside may name one. Of a declared kind, only the id is believed. */
export interface Named {
  kind: string
  id?: string
  workspaceId?: string
}

/** Each resource ready for `can()`. A declared kind costs one `load` for all its ids. */
export async function loadNamed(session: AuthenticatedSession, named: readonly (Named | undefined)[]): Promise<(Resource | undefined)[]> {
  const kinds = new Set(named.flatMap(one => (one && findKind(one.kind)) ?? []))
  const rowsByKind = new Map<string, Map<string, RecordRow>>()
  for (const kind of kinds) {
    const ids = named.flatMap(one => one?.kind === kind.name && one.id !== undefined ? [one.id] : [])
    const rows = await loadRows(kind.name, ids, session.workspace.id)
    await loadSharesOn(session, kind, [...rows.values()])
    rowsByKind.set(kind.name, rows)
  }

  return named.map((one) => {
    const rows = one && rowsByKind.get(one.kind)
    if (!rows) return one && { kind: one.kind, id: one.id, workspaceId: one.workspaceId } as Resource
    // A row that was not found is in no workspace, so `can()` denies it as it does another workspace's.
    return askAbout(one.kind, rows.get(one.id!) ?? { id: one.id })
  })
}

export async function decideNamed(
  session: SessionContext,
  checks: readonly { permission: string, resource?: Named }[],
): Promise<AccessDecision[]> {
  const named = checks.map(({ resource }) => resource)
  const resources = session.authenticated ? await loadNamed(session, named) : named as Resource[]
  // An unknown permission is not bad input: `can()` answers it with a denial.
  const decisions = checks.map(({ permission }, at) => can(session, permission as Permission, resources[at]))
  for (const decision of decisions) recordDecision(decision, 'question')
  return decisions
}

/** For server code's own resource. One that is only a name is loaded; a row that it passes is believed. */
export async function prepareResource(session: AuthenticatedSession, resource: Resource): Promise<Resource> {
  const kind = findKind(resource.kind)
  if (!kind) return resource
  const isOnlyName = resource.id !== undefined && Object.keys(resource).every(key => ['kind', 'id', 'workspaceId'].includes(key))
  if (isOnlyName && !AskedResource.rowOf(resource)) return (await loadNamed(session, [resource]))[0]!

  const asked = toAsked(resource)
  await loadSharesOn(session, kind, [AskedResource.rowOf(asked)!])
  return asked
}

/** One record of the caller's workspace, with their shares loaded. Throws 404 for any other, whether or not it exists. */
export async function requireRow(session: AuthenticatedSession, kind: string, id: string): Promise<RecordRow> {
  const row = (await loadRows(kind, [id], session.workspace.id)).get(id)
  if (!row) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchRecord'))
  await loadSharesOn(session, findKind(kind)!, [row])
  return row
}
