// What every format fixture holds. It runs on old checkouts too, so a step for a later version asks first whether it is there.

export const ODD_TEXT = 'Zoë \'s "quote" \\ \\n ; -- $1 ${x} 日本語 👩‍👩‍👧 \u202Eright to left'
const ODDER_TEXT = `${ODD_TEXT}\0\x01\x01\x02\r\n\t\u2028\uFEFF end`
const HOUR_MS = 60 * 60 * 1000
const OPERATOR = { operator: true }

export const ACCOUNT = { name: 'Zoë O\'Neil 日本', email: 'zoe@example.test', password: 'correct horse battery' }
export const APP_SECRET = 'the-secret-of-the-format-fixtures-0123456789'
/** The account's, from identity 2 on. `key` is `rawKey` as an authenticator app is given it. */
export const FACTORS = { rawKey: '12345678901234567890', key: 'GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ', recoveryCode: 'abcd-efgh-ijkl-mnop' }

/** Puts a row in every table. Gives the queries that read it all back, each as [set, operation, input]. */
export async function writeStory({ gatehouse: store, chat }, localUserId) {
  const owner = { provider: 'local', providerUserId: localUserId }
  const guest = { provider: 'jwt', providerUserId: 'auth0|ünï' }
  const { user, workspace } = await store.provision({ ...owner, email: ACCOUNT.email, emailVerified: true, displayName: ACCOUNT.name })
  const { userId: guestId } = await store.getOrCreateUser({ ...guest, displayName: ODD_TEXT })
  const { userId: suspendedId } = await store.getOrCreateUser({ provider: 'clerk', providerUserId: 'user_1', email: 'Left@Example.test' })
  const workspaceId = workspace.id
  const inWorkspace = { actor: { userId: user.id }, workspaceId }

  await store.issueSetupCode({ codeHash: 'setup-hash', lifeMs: HOUR_MS })
  await store.grant({ actor: OPERATOR, userId: guestId, capability: 'deployment.audit.read' })
  await store.suspendUser({ actor: OPERATOR, userId: suspendedId })
  await store.renameWorkspace({ ...inWorkspace, name: ODD_TEXT })
  await store.setWorkspacePolicy({ ...inWorkspace, policyId: 'email-domains', entries: ['example.test'] })
  await store.createInvitation({ ...inWorkspace, email: null, role: 'editor', tokenHash: 'used-hash', lifeMs: HOUR_MS })
  await store.createInvitation({ ...inWorkspace, email: 'new@example.test', role: 'editor', tokenHash: 'mailed-hash', lifeMs: HOUR_MS })
  await store.acceptInvitation({ account: guest, tokenHash: 'used-hash' })
  await store.createInvitation({ ...inWorkspace, email: null, role: 'viewer', tokenHash: 'pending-hash', lifeMs: HOUR_MS })
  await store.createApiKey({ ...inWorkspace, name: ODD_TEXT, scopes: ['workspace.read'], keyHash: 'key-hash', hint: 'abcd', lifeMs: null })
  await store.addSigningKey({ key: { kid: 'k1', publicJwk: '{"kty":"EC"}', sealedPrivateJwk: 'sealed', signsFromMs: 1 }, afterKid: null, dropKids: [] })
  const deleted = await store.createWorkspace({ actor: inWorkspace.actor, name: 'Deleted' })
  await store.deleteWorkspace({ ...inWorkspace, workspaceId: deleted.id })
  await store.setAccountBlocked?.({ provider: 'clerk', providerUserId: 'user_2', isBlocked: true, updatedAtMs: 1 })
  await store.spendAttempt?.([{ keyHash: 'limit-hash', max: 1, windowMs: HOUR_MS }])
  await store.finishRenewal?.({ sessionId: 'renewed', generation: 0, sealedSession: 'sealed', keptMs: HOUR_MS })
  await store.recordSignOut?.({ sessionId: 'ended', endsAtMs: Date.now() + HOUR_MS })
  if (store.recordSecondFactor) {
    await store.recordSecondFactor({ userId: user.id, hasSecondFactor: true })
    const form = { name: 'Proved', scopes: ['workspace.read'], keyHash: 'proved-hash', hint: 'efgh', lifeMs: null, hasSecondFactor: true }
    await store.createApiKey({ ...inWorkspace, ...form })
  }
  if (store.eraseUser) {
    const { userId } = await store.getOrCreateUser({ provider: 'jwt', providerUserId: 'erased' })
    await store.eraseUser({ actor: OPERATOR, userId })
    while (!(await store.purgeUser(userId)).isDone);
  }
  if (store.appointOwner) {
    const leaver = { provider: 'jwt', providerUserId: 'leaver' }
    const { userId } = await store.getOrCreateUser(leaver)
    await store.createInvitation({ ...inWorkspace, email: null, role: 'viewer', tokenHash: 'leaver-hash', lifeMs: HOUR_MS })
    await store.acceptInvitation({ account: leaver, tokenHash: 'leaver-hash' })
    await store.removeMember({ ...inWorkspace, userId })
  }
  const sharingReads = store.setShare ? await writeSharing(store, inWorkspace, guestId) : []

  for (const threadId of ['t1', 't2', 'deleted']) await chat.createThread({ ...inWorkspace, threadId, title: `${threadId} ${ODD_TEXT}` })
  await chat.deleteThread({ ...inWorkspace, threadId: 'deleted' })
  const message = { role: 'user', status: 'complete', model: null, problem: null, createdAt: 1 }
  const messages = [{ ...message, id: 'z', content: ODDER_TEXT }, { ...message, id: 'a', role: 'assistant', model: 'm', content: '' }]
  await chat.saveMessages({ ...inWorkspace, threadId: 't1', messages })
  await chat.setPrivacy?.({ ...inWorkspace, threadId: 'private', title: ODD_TEXT, restricted: true })

  return [
    ['gatehouse', 'resolve', { ...owner, workspaceId }],
    ['gatehouse', 'resolveApiKey', 'key-hash'],
    ['gatehouse', 'previewInvitation', { account: guest, tokenHash: 'pending-hash', nowMs: Date.now() }],
    ['gatehouse', 'listUsers', { search: 'zo' }],
    ['gatehouse', 'listChanges', 0],
    ...[user.id, guestId, suspendedId].map(userId => ['gatehouse', 'getUser', userId]),
    ...['listUsers', 'listWorkspaces', 'listDeletedWorkspaces', 'listSigningKeys', 'listAudit'].map(name => ['gatehouse', name, {}]),
    ...['listMembers', 'listInvitations', 'listApiKeys'].map(name => ['gatehouse', name, { workspaceId }]),
    ...store.findAttemptWait ? [['gatehouse', 'findAttemptWait', { limits: [{ keyHash: 'limit-hash', max: 1 }], nowMs: Date.now() }]] : [],
    ...store.listWithoutSecondFactor ? [['gatehouse', 'listWithoutSecondFactor', { workspaceId, nowMs: Date.now() }]] : [],
    ...sharingReads,
    ['chat', 'listThreads', { workspaceId }],
    ['chat', 'listMessages', { workspaceId, threadId: 't1' }],
    ...chat.setPrivacy ? [['chat', 'listThreads', { workspaceId, restricted: true }]] : [],
    ...chat.setPrivacy ? [['gatehouse', 'listShares', { workspaceId, kind: 'thread', recordId: 'private' }]] : [],
  ]
}

/** The kind `doc` is the probe app's. */
async function writeSharing(store, inWorkspace, userId) {
  const { workspaceId } = inWorkspace
  const role = await store.createOwnRole({ ...inWorkspace, name: ODD_TEXT, permissions: ['workspace.read', 'workspace.write'] })
  await store.changeRole({ ...inWorkspace, userId, role: role.id })
  const record = { kind: 'doc', row: { id: ODD_TEXT } }
  await store.setShare({ ...inWorkspace, record, userId, role: 'manager' })

  const [kept, deleted] = [await store.createGroup({ ...inWorkspace, name: ODD_TEXT }), await store.createGroup({ ...inWorkspace, name: 'Deleted' })]
  for (const { id: groupId } of [kept, deleted]) {
    await store.addToGroup({ ...inWorkspace, groupId, userId })
    await store.setShare({ ...inWorkspace, record, groupId, role: 'reader' })
  }
  await store.deleteGroup({ ...inWorkspace, groupId: deleted.id })

  return [
    ['gatehouse', 'listOwnRoles', workspaceId],
    ['gatehouse', 'resolveMember', { userId, workspaceId }],
    ['gatehouse', 'listGroups', workspaceId],
    ['gatehouse', 'listGroupMembers', { workspaceId, groupId: kept.id }],
    ['gatehouse', 'listShares', { workspaceId, kind: 'doc', recordId: ODD_TEXT }],
    ['gatehouse', 'readMemberShares', { workspaceId, userId, kind: 'doc' }],
  ]
}
