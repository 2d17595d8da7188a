/** The rules, as plainly as they can be put. Each method gives `ok` or an error code, and counts its audit entries. */
export function createModel(userCount) {
  const users = Array.from({ length: userCount }, () => ({ isSuspended: false, isAdmin: false }))
  const workspaces = users.map((_, owner) => ({ roles: new Map([[owner, 'owner']]), logged: 1 }))
  const invitations = []

  const kill = doomed => invitations.filter(one => one.isLive && doomed(one)).map(one => one.isLive = false).length
  const isActive = user => !obstacleOf(user)
  const listAdmins = () => [...users.keys()].filter(user => users[user].isAdmin && isActive(user))
  const isLastAdmin = user => listAdmins().length === 1 && listAdmins()[0] === user
  const hasOtherOwner = (at, user) => [...workspaces[at].roles].some(([other, role]) => other !== user && role === 'owner' && isActive(other))

  /** A narrow key's scopes manage members and settings, and cover no role but a viewer's. */
  const exceedsKey = (isNarrowKey, ...roles) => isNarrowKey && roles.some(role => role && role !== 'viewer') ? 'ERR_FORBIDDEN' : undefined

  function obstacleOf(user) {
    if (users[user].isSuspended) return 'ERR_SUSPENDED'
    return users[user].isSetAside || users[user].isErased ? 'ERR_UNAUTHENTICATED' : undefined
  }

  function refusal(actor, at, mustOwn = true) {
    if (obstacleOf(actor)) return obstacleOf(actor)
    const role = workspaces[at].roles.get(actor)
    return !role || (mustOwn && role !== 'owner') ? 'ERR_FORBIDDEN' : undefined
  }

  function setRole(at, user, role) {
    const { roles } = workspaces[at]
    if (!roles.has(user)) return 'ERR_NOT_FOUND'
    if (roles.get(user) === role) return 'ok'
    if (roles.get(user) === 'owner' && !hasOtherOwner(at, user)) return 'ERR_LAST_OWNER'
    if (role) roles.set(user, role)
    else roles.delete(user)
    workspaces[at].logged++
    if (!role) invitations.filter(one => one.at === at).forEach(one => one.barred.add(user))
    if (role !== 'owner') kill(one => one.at === at && one.sender === user)
    return 'ok'
  }

  function erase(user) {
    Object.assign(users[user], { isErased: true, isSuspended: false, isAdmin: false })
    kill(one => one.sender === user)
    for (const workspace of workspaces.filter(({ roles }) => roles.has(user))) {
      workspace.roles.delete(user)
      workspace.logged++
      workspace.isDeleted = workspace.roles.size === 0
    }
  }

  function merge(from, into) {
    for (const workspace of workspaces.filter(({ roles }) => roles.has(from))) {
      const held = [workspace.roles.get(from), workspace.roles.get(into)]
      workspace.roles.set(into, ['owner', 'editor', 'viewer'].find(role => held.includes(role))).delete(from)
      workspace.logged++
    }
    for (const invitation of invitations) {
      if (invitation.sender === from) invitation.sender = into
      if (invitation.barred.has(from)) invitation.barred.add(into)
    }
    Object.assign(users[into], { isSetAside: false, isAdmin: users[into].isAdmin || users[from].isAdmin })
    users[from] = { isMerged: true }
  }

  /** An erased user is nobody to an administrator. */
  const unlessErased = operation => input => users[input.user].isErased ? 'ERR_NOT_FOUND' : operation(input)

  const operations = {
    changeRole({ actor, at, user, role, isNarrowKey }) {
      const held = workspaces[at].roles.get(user)
      return refusal(actor, at) ?? exceedsKey(isNarrowKey, held, held && role) ?? setRole(at, user, role)
    },
    removeMember({ actor, at, user, isNarrowKey }) {
      return refusal(actor, at, actor !== user) ?? exceedsKey(isNarrowKey, workspaces[at].roles.get(user)) ?? setRole(at, user)
    },
    appointOwner({ at, user }) {
      if (workspaces[at].isDeleted) return 'ERR_NOT_FOUND'
      if (hasOtherOwner(at)) return 'ERR_CONFLICT'
      if (!workspaces[at].roles.has(user)) return 'ERR_NOT_FOUND'
      return isActive(user) ? setRole(at, user, 'owner') : 'ERR_CONFLICT'
    },
    transferOwnership({ actor, at, user, isNarrowKey }) {
      if (refusal(actor, at) ?? isNarrowKey) return refusal(actor, at) ?? 'ERR_FORBIDDEN'
      if (!workspaces[at].roles.has(user)) return 'ERR_NOT_FOUND'
      if (user === actor || !isActive(user)) return 'ERR_CONFLICT'
      setRole(at, user, 'owner')
      workspaces[at].logged++
      return setRole(at, actor, 'editor')
    },
    deleteWorkspace({ actor, at, isNarrowKey }) {
      if (refusal(actor, at) ?? isNarrowKey) return refusal(actor, at) ?? 'ERR_FORBIDDEN'
      Object.assign(workspaces[at], { roles: new Map(), isDeleted: true, logged: workspaces[at].logged + 1 })
      kill(one => one.at === at)
      return 'ok'
    },
    createInvitation({ actor, at, role, tokenHash }) {
      if (refusal(actor, at)) return refusal(actor, at)
      invitations.push({ at, sender: actor, role, tokenHash, isLive: true, barred: new Set() })
      return 'ok'
    },
    acceptInvitation({ actor, tokenHash }) {
      if (obstacleOf(actor)) return obstacleOf(actor)
      const invitation = invitations.find(one => one.isLive && one.tokenHash === tokenHash)
      if (!invitation || !isActive(invitation.sender)) return 'ERR_INVALID_CODE'
      const workspace = workspaces[invitation.at]
      if (workspace.roles.has(actor)) return 'ok'
      if (invitation.barred.has(actor)) return 'ERR_INVALID_CODE'
      workspace.roles.set(actor, invitation.role)
      workspace.logged++
      invitation.isLive = false
      return 'ok'
    },
    suspendUser: unlessErased(({ user }) => {
      if (isLastAdmin(user)) return 'ERR_LAST_ADMIN'
      users[user].isSuspended = true
      kill(one => one.sender === user)
      return 'ok'
    }),
    restoreUser: unlessErased(({ user }) => Object.assign(users[user], { isSuspended: false, isSetAside: false }) && 'ok'),
    grant: unlessErased(({ user }) => Object.assign(users[user], { isAdmin: true }) && 'ok'),
    revoke: unlessErased(({ user }) => isLastAdmin(user) ? 'ERR_LAST_ADMIN' : Object.assign(users[user], { isAdmin: false }) && 'ok'),
    eraseUser: unlessErased(({ user }) => {
      if (isLastAdmin(user)) return 'ERR_LAST_ADMIN'
      const dependsOnThem = ({ roles }, at) => roles.get(user) === 'owner' && roles.size > 1 && !hasOtherOwner(at, user)
      if (workspaces.some(dependsOnThem)) return 'ERR_LAST_OWNER'
      erase(user)
      const { earlier } = users[user]
      if (users[earlier]?.isSetAside) erase(earlier)
      return 'ok'
    }),
    eraseSelf: ({ user }) => obstacleOf(user) ?? operations.eraseUser({ user }),
    /** The holder of the address becomes the last of `users`. */
    setAccountAside({ user }) {
      users[user].isSetAside = true
      users.push({ isSuspended: users[user].isSuspended, isAdmin: false, earlier: user })
      return 'ok'
    },
    reclaim({ user }) {
      const { earlier, isErased } = users[user]
      if (earlier === undefined || isErased || users[earlier].isErased) return 'ERR_NOT_FOUND'
      if (users[user].isSuspended || users[earlier].isSuspended) return 'ERR_SUSPENDED'
      merge(user, earlier)
      return 'ok'
    },
  }

  return { users, workspaces, invitations, operations, listAdmins }
}
