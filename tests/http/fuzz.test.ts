import { readdirSync } from 'node:fs'
import { join as joinPath } from 'node:path'
import fc from 'fast-check'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { factorForms } from '../../shared/factors'
import { localForms } from '../../shared/local-account'
import { startClerkSite } from '../stand-ins/clerk/site'
import { ROOT_DIR } from '../support/builds'
import { requestsFor } from '../support/fuzz-requests'
import { startJwtSite, STORES } from '../support/jwt-site'
import { startRedirectSite } from '../support/oidc-workos-site'
import { sendRaw } from '../support/raw-request'
import { listRoutes } from '../support/routes'
import { startServer } from '../support/server'
import { join, keyOf } from '../support/team'

/** Requests for each route and caller. */
const RUNS = Number(process.env.FUZZ_RUNS ?? 4)
const SEED = Number(process.env.FUZZ_SEED ?? 7)
const TIMEOUT_MS = 60_000 + RUNS * 5000

const routes = (await listRoutes()).map(({ method, path, handler: { declaration } }) => ({ method, path, body: declaration.body, query: declaration.query }))
const pages = readdirSync(joinPath(ROOT_DIR, 'app/pages'), { recursive: true }).filter(file => file.endsWith('.vue'))
  .map(file => `/${file.replaceAll('\\', '/').replace(/(?:\/index)?\.vue$/, '').replace(/\[\.*(\w+)\]/g, ':$1')}`)
  .concat('/', '/w/:workspaceId/chat/:threadId')
  .map(path => ({ method: 'GET', path, accept: 'text/html' }))

/** Sends each target its requests, and gives one line for each answer at fault. */
async function fuzz(site, targets, known, { seed = SEED, headers = {}, findFault }) {
  const faults = []
  for (const [at, target] of targets.entries()) {
    const numRuns = target.accept ? Math.ceil(RUNS / 4) : RUNS
    for (const request of fc.sample(requestsFor(target, known), { seed: seed * 1000 + at, numRuns, unbiased: true })) {
      const answer = await sendRaw(site.port, { ...request, headers: { ...headers, ...request.headers } })
      const fault = findGeneralFault(site, answer) ?? findFault(answer)
      if (fault) faults.push(`${fault}: ${JSON.stringify(request).replace(/(.)\1{20,}/g, '$1…')}`)
    }
  }
  return faults
}

function findGeneralFault(site, { status, headers: { location } }) {
  if (status >= 500) return `status ${status}`
  const allowed = [site.url, site.issuer?.url, site.clerk?.frontend.url].filter(Boolean).map(url => new URL(url).origin)
  if (location && !allowed.includes(URL.parse(location, site.url)?.origin)) return `redirect to ${location}`
}

describe.each(STORES)('odd requests on %s', (store) => {
  const SECRET = 'Victim-only'
  let site, victim, scene

  beforeAll(async () => {
    site = await startJwtSite({ store, env: { NUXT_AUTH_JWT_COOKIE: 'token' } })
    victim = await site.signIn({ name: SECRET })
    const base = `/api/workspaces/${victim.workspaceId}`
    await victim.patch(base, { name: SECRET })
    await victim.put(`${base}/threads/t1`, { title: SECRET })
    await victim.post(`${base}/threads/t1/messages`, { messages: [{ id: 'm1', role: 'user', content: SECRET }] })
    const invitation = (await victim.post(`${base}/invitations`, { role: 'owner', email: 'owners-only@example.test' })).body
    scene = { base, invitationId: invitation.id, keyId: (await keyOf(site, victim, ['workspace.read'])).id }
  })
  afterAll(() => site.stop())

  it.each(['a b', 'a:b:c', '@', '[', 'elsewhere.example/x'])('refuse the host "%s" on a page, and keep it out of errors', async (host) => {
    expect((await sendRaw(site.port, { target: '/sign-in', headers: { host, accept: 'text/html' } })).status).toBe(400)
    const { status, text } = await sendRaw(site.port, { target: '/api/workspaces', headers: { host, 'x-forwarded-host': host } })
    expect([status, JSON.parse(text).url]).toEqual([401, `${site.url}/api/workspaces`])
  })

  it.each(['http://elsewhere.example/w', 'http://[/'])('keep the host of the request line "%s" out of errors', async (target) => {
    const { status, text } = await sendRaw(site.port, { target, headers: { accept: 'application/json' } })
    expect([status, JSON.parse(text).url]).toEqual([404, `${site.url}/`])
  })

  /** All that the victim owns. A viewer may make and revoke their own keys, and leave. */
  async function readWorkspace(viewer) {
    const isViewersOwn = item => viewer && JSON.stringify(item).includes(viewer.userId) && !JSON.stringify(item).includes(scene.keyId)
      && (item.action === undefined ? item.role !== 'owner' && item.role !== 'editor' : /key|left/.test(item.action))
    const state = { workspace: (await victim.get(scene.base)).body }
    for (const list of ['members', 'invitations', 'api-keys', 'policies', 'threads', 'threads/t1/messages', 'audit']) {
      state[list] = []
      let cursor = ''
      do {
        const { body } = await victim.get(`${scene.base}/${list}?cursor=${encodeURIComponent(cursor)}`)
        state[list].push(...body.items.filter(item => !isViewersOwn(item)))
        cursor = body.cursor
      } while (cursor)
    }
    return state
  }

  it.each([['anonymous', 0], ['outsider', 1], ['viewer', 2]])('give the %s no 500, and nothing of the victim\'s', async (who, at) => {
    const caller = who === 'anonymous' ? undefined : await site.signIn()
    const viewer = who === 'viewer' ? await join(victim, caller, 'viewer') : undefined
    // The outsider owns a workspace too, which takes their input past the guards and into the store.
    const own = (await caller?.post('/api/workspaces', { name: 'Own' }))?.body.id
    const known = {
      'workspaceId': [victim.workspaceId, own ?? victim.workspaceId],
      'userId': [victim.userId],
      'invitationId': [scene.invitationId],
      'keyId': [scene.keyId],
      'threadId': ['t1', 't2'],
      'policyId': ['read-only', 'email-domains', 'ip-allowlist'],
      'providerId': ['convex'],
      'provider': ['jwt', 'local'],
      'capability': ['deployment.admin'],
      'permission': ['workspace.read', 'users.manage', 'deployment.admin'],
      'scopes[]': ['workspace.read', 'workspace.write'],
      'role': ['owner', 'viewer', 'user'],
      'email': ['someone@example.test'],
    }
    const hidden = viewer ? ['owners-only'] : ['owners-only', SECRET, victim.email]
    const findFault = ({ text }) => hidden.filter(secret => text.includes(secret)).map(secret => `shows ${secret}`)[0]
    // Deleting and closing the caller's own workspace go last, while the rest can still reach it.
    const isFinal = ({ method, path }) => path.endsWith(':policyId') ? 2 : Number(method === 'DELETE' && path.endsWith(':workspaceId'))
    // Erasing the caller would end the run, and rightly blanks a viewer's name in the victim's log.
    const isErasure = ({ method, path }) => method === 'DELETE' && path === '/api/account'
    const lasting = routes.filter(route => !isErasure(route)).toSorted((a, b) => isFinal(a) - isFinal(b))
    const targets = [...pages, ...lasting, ...viewer ? [] : routes.filter(isErasure)]

    const before = await readWorkspace(viewer)
    expect(await fuzz(site, targets, known, { seed: SEED + at + 3 * STORES.indexOf(store), headers: caller?.headers, findFault })).toEqual([])
    expect(await readWorkspace(viewer)).toEqual(before)
  }, TIMEOUT_MS)
})

const flowOf = (method, path, body) => ({ method, path: `/api/auth/${path}`, body })

it.each([
  ['local', startServer, [
    flowOf('POST', 'local/sign-in/email', localForms.signIn),
    flowOf('POST', 'local/request-password-reset', localForms.requestReset),
    flowOf('POST', 'local/reset-password', localForms.resetPassword),
    flowOf('GET', 'local/reset-password'),
    flowOf('POST', 'local/earlier-account', localForms.answerEarlierAccount),
    flowOf('POST', 'local/change-password', localForms.changePassword),
    flowOf('POST', 'local/update-user', localForms.rename),
    flowOf('POST', 'local/change-email', localForms.changeEmail),
    flowOf('GET', 'local/change-email'),
    flowOf('GET', 'local/list-sessions'),
    flowOf('POST', 'local/revoke-session', localForms.revokeSession),
    flowOf('POST', 'local/two-factor/verify-totp', factorForms.appCode),
    flowOf('POST', 'local/two-factor/verify-backup-code', factorForms.recoveryCode),
    flowOf('POST', 'local/passkey/verify-authentication', factorForms.signInWithPasskey),
    flowOf('GET', 'local/passkey/generate-authenticate-options'),
    flowOf('POST', 'local/sign-up/email', localForms.signUp),
    flowOf('POST', 'local/sign-out'),
    flowOf('GET', 'local/verify-email'),
  ]],
  ['oidc', () => startRedirectSite('oidc'), [flowOf('GET', 'oidc/sign-in'), flowOf('GET', 'oidc/callback'), flowOf('POST', 'oidc/sign-out')]],
  ['clerk', startClerkSite, [flowOf('POST', 'clerk/webhook')]],
])('odd requests sign nobody in under %s', async (_name, start, flows) => {
  const site = await start()
  try {
    const targets = [...flows, flowOf('GET', 'session'), { method: 'GET', path: '/w', accept: 'text/html' }]
    const findFault = ({ text }) => /"authenticated": ?true/.test(text) ? 'signed in' : undefined
    expect(await fuzz(site, targets, { workspaceId: ['unknown'], email: ['someone@example.test'] }, { findFault })).toEqual([])
  }
  finally {
    await site.stop()
  }
}, TIMEOUT_MS)
