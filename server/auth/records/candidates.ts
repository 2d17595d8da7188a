import { can } from '../../../shared/access/can'
import { passesFor } from '../../../shared/fields'
import type { UserLabel } from '../../../shared/people'
import type { AuthenticatedSession } from '../../../shared/session'
import { toUserCandidate } from '../../../shared/sharing'
import type { Candidate, Candidates, Group } from '../../../shared/sharing'
import { useStoreMethod, useWorkspaceStore } from '../stores/selected'

const toGroupCandidate = (group: Group): Candidate => ({ groupId: group.id, group })

/** Whom a record could be shared with. Someone who may not list the workspace learns only of those whom they name in full. */
export async function findCandidates(session: AuthenticatedSession, search: string): Promise<Candidates> {
  const workspaceId = session.workspace.id
  const groups = await (await useStoreMethod('listGroups'))(workspaceId)
  if (!can(session, 'workspace.read').allowed) {
    const named = groups.filter(({ name }) => search !== '' && passesFor(name, search))
    const addressed = await findMembersByAddress(workspaceId, search)
    return { items: [...named.map(toGroupCandidate), ...addressed.map(toUserCandidate)], isComplete: true, isExact: true }
  }

  const matching = groups.filter(({ name }) => name.toLowerCase().includes(search.toLowerCase()))
  const { items: members, isComplete } = await (await useStoreMethod('searchMembers'))({ workspaceId, search })
  return { items: [...matching.map(toGroupCandidate), ...members.map(toUserCandidate)], isComplete, isExact: false }
}

async function findMembersByAddress(workspaceId: string, address: string): Promise<UserLabel[]> {
  if (!address.includes('@')) return []
  const store = await useWorkspaceStore()
  const users = await store.findUsersByEmail(address)
  const roles = await Promise.all(users.map(({ userId }) => store.getWorkspaceRole({ userId, workspaceId })))
  return users.filter((_user, at) => roles[at])
}
