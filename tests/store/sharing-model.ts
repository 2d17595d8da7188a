export const [READ, WRITE, MANAGE] = ['workspace.read', 'workspace.write', 'users.manage']
const DECLARED = { owner: [READ, WRITE, MANAGE, 'the rest'], editor: [READ, WRITE], recruiter: [READ, MANAGE], guest: [] }
export const SHARE_ROLES = { doc: { reader: [READ], manager: [READ, WRITE, MANAGE] }, project: { reader: [READ], writer: [READ, WRITE] } }
const [OK, FORBIDDEN, NOT_FOUND] = ['ok', 'ERR_FORBIDDEN', 'ERR_NOT_FOUND']

/**
 * The rules of shares, groups and own roles in one workspace, as plainly as they can be put. User 0 owns it.
 * A group or an own role is known by its name. An actor is `{ user, scopes? }`.
 */
export function createSharingModel() {
  const roles = new Map([[0, 'owner']])
  const ownRoles = new Map()
  const groups = new Map()
  let shares = []

  const permissionsOf = role => DECLARED[role] ?? ownRoles.get(role)
  const isInScope = ({ scopes }, permission) => scopes?.includes(permission) ?? true
  const hasAll = (actor, permissions) => permissions.every(one => permissionsOf(roles.get(actor.user))?.includes(one) && isInScope(actor, one))
  const reaches = (grantee, user) => grantee === user || Boolean(groups.get(grantee)?.has(user))
  const sharesOf = user => shares.filter(({ grantee }) => reaches(grantee, user))
  const findShare = ({ row }, grantee) => shares.find(share => share.id === row.id && share.grantee === grantee)
  const forget = doomed => void (shares = shares.filter(share => !doomed(share)))

  function holds(actor, permission, { row }, isClosed) {
    const isShared = sharesOf(actor.user).some(({ id, gives }) => [row.id, row.projectId].includes(id) && gives.includes(permission))
    return isInScope(actor, permission) && (isShared || (!isClosed && hasAll(actor, [permission])))
  }

  function groupRefusal({ actor, group, user }) {
    if (!groups.has(group) || (user !== undefined && !roles.has(user))) return NOT_FOUND
    const holdsItsShares = !actor.scopes && (actor.user === 0 || groups.get(group).has(actor.user))
    return shares.some(({ grantee }) => grantee === group) && !holdsItsShares ? FORBIDDEN : undefined
  }

  function sharingRefusal({ actor, grantee }) {
    if (!roles.has(actor.user)) return FORBIDDEN
    return roles.has(grantee) || groups.has(grantee) ? undefined : NOT_FOUND
  }

  /** Each needs users.manage, unless it is someone's own leaving. */
  const managing = {
    changeRole({ actor, user, role }) {
      if (!permissionsOf(role)) return 'ERR_INVALID_INPUT'
      if (!roles.has(user)) return NOT_FOUND
      if (!hasAll(actor, [...permissionsOf(roles.get(user)), ...permissionsOf(role)])) return FORBIDDEN
      roles.set(user, role)
    },
    removeMember({ actor, user }) {
      if (!roles.has(user)) return NOT_FOUND
      if (!hasAll(actor, permissionsOf(roles.get(user)))) return FORBIDDEN
      for (const set of [roles, ...groups.values()]) set.delete(user)
      forget(({ grantee }) => grantee === user)
    },
    createOwnRole({ actor, ownRole, permissions }) {
      if (!hasAll(actor, permissions)) return FORBIDDEN
      if (ownRoles.has(ownRole)) return 'ERR_CONFLICT'
      ownRoles.set(ownRole, permissions)
    },
    changeOwnRole({ actor, ownRole, permissions }) {
      if (!ownRoles.has(ownRole)) return NOT_FOUND
      if (!hasAll(actor, [...ownRoles.get(ownRole), ...permissions])) return FORBIDDEN
      ownRoles.set(ownRole, permissions)
    },
    deleteOwnRole({ actor, ownRole }) {
      if (!ownRoles.has(ownRole)) return NOT_FOUND
      if (!hasAll(actor, ownRoles.get(ownRole))) return FORBIDDEN
      if ([...roles.values()].includes(ownRole)) return 'ERR_CONFLICT'
      ownRoles.delete(ownRole)
    },
    createGroup: ({ group }) => groups.has(group) ? 'ERR_CONFLICT' : void groups.set(group, new Set()),
    deleteGroup({ actor, group }) {
      const refusal = groupRefusal({ actor, group })
      if (refusal) return refusal
      groups.delete(group)
      forget(({ grantee }) => grantee === group)
    },
    addToGroup: step => groupRefusal(step) ?? void groups.get(step.group).add(step.user),
    removeFromGroup({ actor, group, user }) {
      const refusal = groupRefusal({ actor, group, user })
      if (refusal === NOT_FOUND || (refusal && actor.user !== user)) return refusal
      if (!hasAll(actor, permissionsOf(roles.get(user)))) return FORBIDDEN
      groups.get(group).delete(user)
    },
  }

  const others = {
    join: ({ user, role }) => roles.has(user) ? undefined : void roles.set(user, role in DECLARED ? role : 'guest'),
    setShare({ actor, record, grantee, shareRole }) {
      const refusal = sharingRefusal({ actor, grantee })
      if (refusal || !holds(actor, MANAGE, record, false)) return refusal ?? FORBIDDEN
      const [existing, gives] = [findShare(record, grantee), SHARE_ROLES[record.kind][shareRole]]
      const isForSelf = reaches(grantee, actor.user)
      const isClosed = record.row.restricted || (isForSelf && record.kind === 'project')
      const mayTakeOver = actor.user === 0 && !actor.scopes && (record.row.restricted ? grantee === 0 : isForSelf)
      if (!mayTakeOver && ![...gives, ...existing?.gives ?? []].every(one => holds(actor, one, record, isClosed))) return FORBIDDEN
      forget(share => share === existing)
      shares.push({ id: record.row.id, grantee, role: shareRole, gives })
    },
    removeShare({ actor, record, grantee }) {
      const refusal = sharingRefusal({ actor, grantee })
      if (refusal) return refusal
      const existing = findShare(record, grantee)
      const mayEnd = holds(actor, MANAGE, record, false) && (existing?.gives ?? []).every(one => holds(actor, one, record, record.row.restricted))
      if (!mayEnd && (grantee !== actor.user || actor.scopes)) return FORBIDDEN
      forget(share => share === existing)
    },
    dropShares: ({ record }) => forget(({ id }) => id === record.row.id),
    sweepShares() {},
  }

  function apply(step) {
    const { name, actor, user } = step
    if (name in others) return others[name](step) ?? OK
    const isLeaving = ['removeMember', 'removeFromGroup'].includes(name) && actor.user === user && roles.has(user)
    return isLeaving || hasAll(actor, [MANAGE]) ? managing[name](step) ?? OK : FORBIDDEN
  }

  return { apply, roles, ownRoles, sharesOf }
}
