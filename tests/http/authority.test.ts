import { afterAll, beforeAll, expect, it } from 'vitest'
import { listWorkspacePermissions } from '../../shared/access/roles'
import { callerOf } from '../support/api'
import { startJwtSite } from '../support/jwt-site'
import { grantTo, join, keyOf } from '../support/team'

// What policies add to the store's own rules, which the store suite and the model test hold on every store.

let site
beforeAll(async () => void (site = await startJwtSite()))
afterAll(() => site.stop())

const pathOf = (owner, rest = '') => `/api/workspaces/${owner.workspaceId}${rest}`
const memberOf = (owner, person) => pathOf(owner, `/members/${person.userId}`)
const setPolicy = (owner, id, body) => owner.put(pathOf(owner, `/policies/${id}`), { enabled: true, ...body })
const codeOf = ({ status, body }) => body.data?.code ?? status
const add = async (owner, role, claims) => join(owner, await site.signIn(claims), role)
const OUTSIDE = { email: 'someone@elsewhere.test' }

it('a key changes no member who holds more than its scopes, and deletes a workspace only with all of them', async () => {
  const ada = await site.signIn()
  const [bob, vic] = [await add(ada, 'owner'), await add(ada, 'viewer')]
  const manager = await keyOf(site, ada, ['users.manage', 'workspace.read'])
  expect([await manager.patch(memberOf(ada, bob), { role: 'viewer' }), await manager.delete(memberOf(ada, bob))].map(({ body }) => body.data))
    .toMatchObject([{ code: 'ERR_FORBIDDEN', deniedBy: 'scope' }, { code: 'ERR_FORBIDDEN', deniedBy: 'scope' }])
  expect((await manager.delete(memberOf(ada, vic))).status).toBe(200)

  expect((await (await keyOf(site, ada, ['workspace.settings.manage'])).delete(pathOf(ada))).status).toBe(403)
  const full = await keyOf(site, ada, listWorkspacePermissions())
  await setPolicy(ada, 'read-only')
  expect((await full.delete(pathOf(ada))).status).toBe(403)
  await setPolicy(ada, 'read-only', { enabled: false })
  expect((await full.delete(pathOf(ada))).status).toBe(200)
})

it('an owner whom a policy restricts changes no member whom it does not, nor one about whom it could not be asked', async () => {
  const ada = await site.signIn()
  const unpaid = await add(ada, 'owner', { name: 'Unpaid' })
  const [accountant, failing] = [await add(ada, 'accountant'), await add(ada, 'accountant', { name: 'Failing' })]
  for (const person of [ada, accountant, failing]) {
    expect((await unpaid.delete(memberOf(ada, person))).body.data).toMatchObject({ deniedBy: 'paid-plan' })
    expect((await unpaid.patch(memberOf(ada, person), { role: 'viewer' })).status).toBe(403)
  }
  for (const person of [await add(ada, 'editor'), await add(ada, 'accountant', { name: 'Unpaid' })]) {
    expect((await unpaid.delete(memberOf(ada, person))).status).toBe(200)
  }
})

it('under read-only, access can be taken away and nobody gains any', async () => {
  const ada = await site.signIn()
  const [bob, eve, newcomer] = [await add(ada, 'owner'), await add(ada, 'editor'), await site.signIn()]
  const key = await keyOf(site, eve, ['workspace.read'], ada)
  const invite = () => ada.post(pathOf(ada, '/invitations'), { role: 'viewer' })
  const [kept, doomed] = [(await invite()).body, (await invite()).body]
  const accept = () => newcomer.post('/api/invitations/accept', { token: kept.token })
  await setPolicy(ada, 'read-only')

  expect((await newcomer.get(`/api/invitations/preview?token=${kept.token}`)).body).toEqual({
    workspace: expect.anything(), role: 'viewer', invitedBy: expect.anything(), isMember: false, obstacle: expect.stringContaining('read-only'),
  })
  const gains = [
    await accept(),
    await invite(),
    await ada.post(pathOf(ada, `/invitations/${kept.id}/resend`)),
    await ada.patch(memberOf(ada, eve), { role: 'owner' }),
    await ada.patch(memberOf(ada, eve), { role: 'accountant' }),
    await ada.post(pathOf(ada, '/transfer'), { userId: eve.userId }),
    await eve.delete(memberOf(ada, bob)),
  ]
  expect(gains.map(codeOf)).toEqual(gains.map(() => 'ERR_FORBIDDEN'))

  const losses = [
    await ada.get(pathOf(ada, '/invitations')),
    await ada.delete(pathOf(ada, `/invitations/${doomed.id}`)),
    await ada.delete(pathOf(ada, `/api-keys/${key.id}`)),
    await ada.patch(memberOf(ada, bob), { role: 'editor' }),
    await ada.delete(memberOf(ada, eve)),
  ]
  expect(losses.map(codeOf)).toEqual(losses.map(() => 200))

  await setPolicy(ada, 'read-only', { enabled: false })
  expect((await accept()).status).toBe(200)
})

it('an invitation waits while a policy denies its sender, and is not held up by the workspace\'s network rule', async () => {
  const ada = await site.signIn()
  const bob = await add(ada, 'owner', OUTSIDE)
  const [fromBob, fromAda] = await Promise.all([bob, ada].map(async sender => (await sender.post(pathOf(ada, '/invitations'), { role: 'owner' })).body.token))
  await setPolicy(ada, 'email-domains', { entries: ['example.test'] })
  await setPolicy(ada, 'ip-allowlist', { entries: ['203.0.113.0/24'], acceptLockout: true })

  const newcomer = await site.signIn()
  expect((await newcomer.post('/api/invitations/accept', { token: fromBob })).body.message).toContain('cannot invite anyone just now')
  expect((await newcomer.post('/api/invitations/accept', { token: fromAda })).status).toBe(200)
})

it('the last owner who can manage a workspace does not hand it to one whom a policy denies, by any way', async () => {
  const ada = await site.signIn()
  const [denied, deniedOwner, eve] = [await add(ada, 'editor', OUTSIDE), await add(ada, 'owner', OUTSIDE), await add(ada, 'editor')]
  await setPolicy(ada, 'email-domains', { entries: ['example.test'] })
  const transferTo = ({ userId }) => ada.post(pathOf(ada, '/transfer'), { userId })
  const attempts = [await transferTo(denied), await ada.patch(memberOf(ada, ada), { role: 'editor' }), await ada.delete(memberOf(ada, ada))]
  expect(attempts.map(codeOf)).toEqual(['ERR_LOCKOUT', 'ERR_LOCKOUT', 'ERR_LOCKOUT'])

  expect((await deniedOwner.delete(memberOf(ada, deniedOwner))).status).toBe(200)
  await ada.patch(memberOf(ada, eve), { role: 'owner' })
  expect((await transferTo(denied)).status).toBe(200)
})

it('nobody is erased whose workspace would be left to a denied owner, unless they could not mend that themselves', async () => {
  const [ada, admin] = [await site.signIn(), await grantTo(site, await site.signIn(), 'deployment.users.manage')]
  await add(ada, 'owner', OUTSIDE)
  await setPolicy(ada, 'email-domains', { entries: ['example.test'] })
  await setPolicy(ada, 'read-only')
  const own = { id: ada.workspaceId, name: expect.any(String) }
  // The refusal is about each of their workspaces, not just the one that they are in.
  await ada.put('/api/auth/workspace', { workspaceId: (await ada.post('/api/workspaces', { name: 'Other' })).body.id })
  for (const { body } of [await ada.delete('/api/account'), await admin.delete(`/api/admin/users/${ada.userId}`)]) {
    expect(body.data).toEqual({ code: 'ERR_LOCKOUT', workspaces: [own] })
  }
  await setPolicy(ada, 'email-domains', { enabled: false })
  expect((await ada.delete('/api/account')).status).toBe(200)

  const [bob, eve] = [await site.signIn(), await site.signIn()]
  for (const owner of [bob, eve]) await add(owner, 'owner', OUTSIDE)
  await setPolicy(bob, 'email-domains', { entries: ['nobody.test'], acceptLockout: true })
  await setPolicy(eve, 'email-domains', { entries: ['example.test'] })
  await admin.put(`/api/admin/users/${eve.userId}/suspension`)
  expect([await bob.delete('/api/account'), await admin.delete(`/api/admin/users/${eve.userId}`)].map(codeOf)).toEqual([200, 200])
})

it.each([
  [{ email: null, email_verified: false }, undefined],
  [{ email: null, email_verified: undefined }, undefined],
  [{ email: '', email_verified: true }, undefined],
  [{ email: undefined, email_verified: false }, 'kept@example.test'],
])('a newer token with %j no longer passes email-domains, and neither does its key', async (claims, email) => {
  const ada = await site.signIn({ email: 'kept@example.test' })
  const key = await keyOf(site, ada, ['workspace.read'])
  await setPolicy(ada, 'email-domains', { entries: ['example.test'] })
  const withClaims = async more => callerOf(site, { authorization: `Bearer ${await site.issuer.mint({ sub: ada.sub, ...more })}` })
  expect((await (await withClaims({})).get(pathOf(ada))).status).toBe(200)

  const later = await withClaims({ ...claims, iat: Math.floor(Date.now() / 1000) + 1 })
  for (const caller of [later, key]) expect((await caller.get(pathOf(ada))).body.data).toMatchObject({ deniedBy: 'email-domains' })
  expect((await later.get('/api/auth/session')).body.session.user.email).toBe(email)
})

it('someone whom a policy denies everything gets no brokered token', async () => {
  const ada = await site.signIn()
  const bob = await add(ada, 'owner', OUTSIDE)
  const key = await keyOf(site, bob, ['workspace.write'], ada)
  await setPolicy(ada, 'email-domains', { entries: ['example.test'] })
  const ask = caller => caller.post('/api/auth/token', { providerId: 'convex' }, { 'x-workspace-id': ada.workspaceId })
  for (const caller of [bob, key]) expect((await ask(caller)).body).toMatchObject({ statusCode: 403, data: { deniedBy: 'email-domains' } })
  expect((await bob.get('/api/probe/token', { 'x-workspace-id': ada.workspaceId })).text).not.toContain('eyJ')
  expect((await ask(ada)).status).toBe(200)
})

it('endAccount stops the session, keys and links of an account that any provider has deleted', async () => {
  const [ada, newcomer] = [await site.signIn(), await site.signIn()]
  const key = await keyOf(site, ada, ['workspace.read'])
  const { token } = (await ada.post(pathOf(ada, '/invitations'), { role: 'owner' })).body
  await ada.post('/api/probe/end-account')
  const answers = [await ada.get(pathOf(ada)), await key.get(pathOf(ada)), await newcomer.post('/api/invitations/accept', { token })]
  expect(answers.map(codeOf)).toEqual(['ERR_UNAUTHENTICATED', 'ERR_UNAUTHENTICATED', 'ERR_INVALID_CODE'])
})

it('an admin is told what a suspension leaves ownerless, appoints a member, and gains no content', async () => {
  const [ada, admin] = [await site.signIn(), await grantTo(site, await site.signIn(), 'deployment.admin')]
  const eve = await add(ada, 'editor')
  const onlyOwnerOf = [{ id: ada.workspaceId, name: 'My workspace' }]
  expect((await admin.get(`/api/admin/users/${ada.userId}`)).body).toMatchObject({ onlyOwnerOf })
  expect((await admin.put(`/api/admin/users/${ada.userId}/suspension`)).body).toMatchObject({ onlyOwnerOf })

  expect((await admin.put(`/api/admin/workspaces/${ada.workspaceId}/owner`, { userId: eve.userId })).status).toBe(200)
  expect((await eve.get(pathOf(ada, '/audit'))).body.items[0]).toMatchObject({ action: 'workspace.owner_appointed', actor: { user: { userId: admin.userId } } })
  expect((await admin.get(pathOf(ada, '/threads'))).status).toBe(403)
})
