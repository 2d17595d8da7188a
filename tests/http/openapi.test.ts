// Calls every operation of docs/openapi.json on the production build. `checkEveryAnswer` judges what comes back.
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { installAccess } from '../../shared/access'
import probeAccess from '../fixtures/probe/gatehouse.access'
import { appCodeFor } from '../stand-ins/authenticators'
import { userJson } from '../stand-ins/clerk'
import { startClerkSite } from '../stand-ins/clerk/site'
import { linkIn, startSmtpServer } from '../stand-ins/smtp'
import { callerOf } from '../support/api'
import { createFactorVisitor } from '../support/factor-visitor'
import { newAccount, signUpByApi } from '../support/local-account'
import { signedInVisitor, startRedirectSite } from '../support/oidc-workos-site'
import { checkEveryAnswer, operations } from '../support/openapi'
import { startSocialSite } from '../support/social-site'
import { join, keyOf, setupLinkOf } from '../support/team'

const SERVICE_KEY = 'service-key-0123456789abcdef0123456789'
const succeeded = checkEveryAnswer()

/** Gives the body of a success. */
async function ok(request) {
  const { status, text, body } = await request
  expect(status, text).toBe(200)
  return body
}

describe('under local', () => {
  let site, smtp, ada, grace, W
  beforeAll(async () => {
    installAccess(probeAccess)
    smtp = await startSmtpServer()
    site = await startSocialSite({ env: { ...smtp.env, NUXT_AUTH_SERVICE_KEYS: SERVICE_KEY } })
    ada = await signUpByApi(site)
    grace = await join(ada, await signUpByApi(site), 'editor')
    W = `/api/workspaces/${ada.workspaceId}`
  })
  afterAll(() => Promise.all([site.stop(), smtp.close()]))

  async function tokenMailedTo(email, page) {
    const findLink = () => smtp.mailsTo(email).map(linkIn).findLast(link => link.includes(page))
    await expect.poll(findLink, { interval: 10 }).toBeDefined()
    return new URL(findLink()).searchParams.get('token')
  }

  async function signUp({ isVerified = true } = {}) {
    const person = { ...createFactorVisitor(site), ...newAccount() }
    await ok(person.post('sign-up/email', { name: person.name, email: person.email, password: person.password }))
    if (isVerified) await ok(person.get(`verify-email?token=${await tokenMailedTo(person.email, '/verify-email')}`))
    return person
  }

  it('sessions and decisions', async () => {
    const key = await keyOf(site, ada, ['workspace.read'])
    const { id } = await ok(ada.post('/api/probe/docs', {}))
    for (const caller of [callerOf(site), ada, key]) {
      await ok(caller.get('/api/auth/session'))
      await ok(caller.get('/api/auth/access', { 'x-gatehouse-locale': 'de' }))
      await ok(caller.get('/api/auth/can?permission=users.manage'))
      await ok(caller.post('/api/auth/can', { checks: [{ permission: 'workspace.read', kind: 'doc', id }, { permission: 'unknown' }] }))
    }
    await ok(grace.put('/api/auth/workspace', { workspaceId: ada.workspaceId }))
  })

  it('workspaces, members and invitations', async () => {
    const { id } = await ok(ada.post('/api/workspaces', { name: 'Acme' }))
    const acme = `/api/workspaces/${id}`
    await ok(ada.patch(acme, { name: 'Acme Ltd' }))
    const invitation = await ok(ada.post(`${acme}/invitations`, { email: 'alan@example.test', role: 'viewer' }))
    await ok(ada.post(`${acme}/invitations/${invitation.id}/resend`))
    for (const path of ['/api/workspaces', acme, `${acme}/invitations`]) await ok(ada.get(path))
    await ok(ada.delete(`${acme}/invitations/${invitation.id}`))

    const { token } = await ok(ada.post(`${acme}/invitations`, { role: 'viewer' }))
    await ok(grace.get(`/api/invitations/preview?token=${token}`))
    await ok(grace.post('/api/invitations/accept', { token }))
    await ok(ada.post(`${acme}/transfer`, { userId: grace.userId }))
    await ok(grace.delete(`${acme}/members/${ada.userId}`))
    await ok(grace.delete(acme))
  })

  it('roles, groups, shares, keys and policies', async () => {
    const role = await ok(ada.post(`${W}/roles`, { name: 'Reviewer', permissions: ['workspace.read'] }))
    await ok(ada.patch(`${W}/roles/${role.id}`, { name: 'Reader' }))
    await ok(ada.patch(`${W}/members/${grace.userId}`, { role: role.id }))
    await ok(grace.get('/api/auth/session', { 'x-workspace-id': ada.workspaceId }))

    const { id: groupId } = await ok(ada.post(`${W}/groups`, { name: 'Design' }))
    const group = `${W}/groups/${groupId}`
    await ok(ada.patch(group, { name: 'Art' }))
    await ok(ada.put(`${group}/members/${grace.userId}`))

    const { id: docId } = await ok(ada.post('/api/probe/docs', {}, { 'x-workspace-id': ada.workspaceId }))
    const shares = `${W}/shares/doc/${docId}`
    await ok(ada.put(shares, { userId: grace.userId, role: 'reader' }))
    await ok(ada.put(shares, { groupId, role: 'reader' }))
    const key = await keyOf(site, ada, ['workspace.read'])
    await ok(key.get(W))
    await ok(ada.put(`${W}/policies/read-only`, { enabled: true }))

    const parts = ['members', 'members/search?search=ada', 'roles', 'groups', 'api-keys', 'policies', 'without-second-factor', 'audit']
    for (const path of [...parts.map(part => `${W}/${part}`), `${group}/members`, shares, `${shares}/candidates?search=a`]) {
      // An empty list would say nothing of its items.
      expect((await ok(ada.get(path))).items, path).not.toEqual([])
    }
    await ok(ada.get(`${W}/audit.csv`))
    await ok(ada.get(`${W}/inspection?userId=${grace.userId}&permission=workspace.read&kind=doc&id=${docId}`))
    await ok(ada.get(`${W}/inspection?userId=${ada.userId}&permission=workspace.write`))
    await ok(ada.put(`${W}/policies/read-only`, { enabled: false }))
    await ok(ada.post(`${W}/invitations`, { role: 'viewer' }))
    for (const person of [ada, grace]) await ok(person.get('/api/account/export'))

    await ok(ada.patch(`${W}/members/${grace.userId}`, { role: 'editor' }))
    const made = [`${shares}?groupId=${groupId}`, `${group}/members/${grace.userId}`, group, `${W}/roles/${role.id}`]
    for (const path of [...made, `${W}/api-keys/${key.id}`]) await ok(ada.delete(path))
  })

  it('administration and erasure', async () => {
    const { code } = await setupLinkOf(site)
    await ok(ada.post('/api/admin/bootstrap', { code }))
    const alan = await signUpByApi(site)
    await join(alan, grace, 'viewer')
    const user = `/api/admin/users/${alan.userId}`
    const workspace = `/api/admin/workspaces/${alan.workspaceId}`

    await ok(ada.put(`${user}/grants/deployment.audit.read`))
    await ok(ada.put(`${user}/suspension`))
    for (const part of ['users', 'workspaces', 'audit', 'audit.csv']) await ok(ada.get(`/api/admin/${part}`))
    for (const path of [user, `${workspace}/members`]) await ok(ada.get(path))
    await ok(ada.put(`${workspace}/owner`, { userId: grace.userId }))
    for (const part of ['/suspension', '/grants/deployment.audit.read', '/factors', '']) await ok(ada.delete(user + part))

    const leaver = await signUpByApi(site)
    await ok(leaver.post('/api/account'))
    await ok(leaver.delete('/api/account'))
  })

  it('other services', async () => {
    const service = callerOf(site, { authorization: `Bearer ${SERVICE_KEY}` })
    await ok(ada.post('/api/auth/token', { providerId: 'convex' }))
    await ok(service.post('/api/internal/decide', { userId: grace.userId, workspaceId: ada.workspaceId, permission: 'users.manage' }))
    await ok(service.post('/api/internal/notify', { to: 'alan@example.test', subject: 'Hello', text: 'Hello' }))
    await ok(service.get('/api/internal/maintenance'))
    for (const path of ['/api/health', '/.well-known/jwks.json', '/.well-known/openid-configuration']) await ok(callerOf(site).get(path))
  })

  it('errors', async () => {
    const answers = [
      await ada.post('/api/workspaces', {}),
      await callerOf(site).get(W),
      await grace.get(`${W}/audit`),
      await ada.delete(`${W}/groups/unknown`),
      await ada.delete(`${W}/members/${ada.userId}`),
      await ada.post('/api/workspaces', { name: 'x'.repeat(70_000) }),
    ]
    expect(answers.map(({ status }) => status)).toEqual([400, 401, 403, 404, 409, 413])
  })

  it('passwords, addresses and sessions', async () => {
    const person = await signUp({ isVerified: false })
    const { email } = person
    await person.session()
    await ok(person.post('send-verification-email'))
    await ok(person.post('sign-out'))
    await ok(person.post('request-password-reset', { email }))
    const token = await tokenMailedTo(email, '/reset-password')
    await ok(person.get(`reset-password?token=${token}`))
    await ok(person.post('reset-password', { token, newPassword: person.password }))
    await ok(person.signIn(person))
    await person.session()
    expect((await ok(person.get('earlier-account'))).earlier).not.toBeNull()
    await ok(person.post('earlier-account', { isMine: true }))

    await ok(person.post('update-user', { name: 'Ada King' }))
    await ok(person.post('change-email', { newEmail: `new-${email}` }))
    await ok(person.get('change-email'))
    await ok(person.post('cancel-email-change'))
    await ok(person.post('change-password', { currentPassword: person.password, newPassword: 'a newer password' }))
    await ok(person.post('revoke-other-sessions'))
    const { items: [{ id }] } = await ok(person.get('list-sessions'))
    await ok(person.post('revoke-session', { id }))
  })

  it('passkeys and the authenticator app', async () => {
    const person = await signUp()
    const { password } = person
    const { key } = await person.addApp(password)
    const { backupCodes: [recoveryCode] } = await ok(person.post('two-factor/generate-backup-codes', { password }))
    const passkey = await person.addPasskey()
    await ok(person.post('passkey/update-passkey', { id: passkey.id, name: 'Laptop' }))
    // With a passkey in place, the options name it.
    for (const path of ['factors', 'passkey/list-user-passkeys', 'passkey/generate-register-options']) await ok(person.get(path))
    await ok(person.usePasskey(passkey))

    const elsewhere = createFactorVisitor(site)
    expect(await ok(elsewhere.signIn(person))).toMatchObject({ twoFactorRedirect: true })
    await ok(elsewhere.giveRecoveryCode(recoveryCode))
    await ok(elsewhere.post('passkey/delete-passkey', { id: passkey.id }))
    await ok(elsewhere.post('two-factor/disable', { password }))
    expect((await elsewhere.giveCode(appCodeFor(key))).status).toBe(401)
  })

  it('social sign-in', async () => {
    const visitor = site.newVisitor()
    await ok(visitor.get('/api/auth/local/social-providers'))
    await visitor.signIn('github', site.issuer.addPerson())
    await ok(visitor.post('link-social', { provider: 'google' }))
    await ok(visitor.post('set-password', { newPassword: 'a first password' }))
    const { id } = (await visitor.accounts()).find(({ providerId }) => providerId === 'github')
    await ok(visitor.post('unlink-account', { accountId: id }))
    const posted = await visitor.post('callback/github', 'code=a&state=b', { 'content-type': 'application/x-www-form-urlencoded' })
    expect(posted.status).toBe(303)
  })
})

it.each(['oidc', 'workos'])('under %s', async (id) => {
  const site = await startRedirectSite(id)
  onTestFinished(site.stop)
  const visitor = await signedInVisitor(site)
  expect(await visitor.session()).toMatchObject({ provider: id })
  await ok(visitor.signOut())
})

it('under clerk', async () => {
  const site = await startClerkSite()
  onTestFinished(site.stop)
  const user = site.clerk.addUser()
  await ok(site.withCookie(site.tokenFor(user)).get('/api/auth/session'))
  const body = JSON.stringify({ type: 'user.updated', data: userJson(user) })
  await ok(site.anonymous.post('/api/auth/clerk/webhook', body, site.clerk.webhookHeaders(body)))
})

// It counts what the tests above have fetched, so it stays last.
it('has checked a real success of every operation', () => {
  expect(operations.map(({ name }) => name).filter(name => !succeeded.has(name))).toEqual([])
})
