import { afterEach, beforeEach, describe, expect, it, onTestFinished } from 'vitest'
import { builtInPolicies } from '../../server/auth/policies/built-in'
import { defineAccess } from '../../shared/access'
import { can } from '../../shared/access/can'
import { listPermissions, listWorkspacePermissions } from '../../shared/access/roles'
import { useHooks } from '../../shared/hooks'
import { definePolicy } from '../../shared/policies'
import { registerPolicy } from '../../shared/policies/installed'
import { scopeToRequest } from '../../shared/policies/scoped-session'
import { addErrorReporter } from '../../shared/report'
import { buildApiKeySession, buildSession, installAccess, testPolicy } from '../../testing'

let reports, stopReporting
beforeEach(() => {
  reports = []
  stopReporting = addErrorReporter(report => reports.push(report))
})
afterEach(() => stopReporting())

const builtIn = id => builtInPolicies.find(policy => policy.id === id)
const isAllowed = async (policy, given) => (await testPolicy(policy, { permission: 'workspace.read', ...given })).allowed
const request = () => ({ timeMs: 0, credential: 'session' })

describe('a policy', () => {
  it('cannot grant, and sees the facts of the request', async () => {
    const seen = []
    const policy = definePolicy({ id: 'open', check: question => seen.push(question.request) && question.allow() })
    expect(await isAllowed(policy, { permission: 'workspace.write', session: buildSession({ role: 'viewer' }) })).toBe(false)
    expect(await isAllowed(policy, { session: buildApiKeySession(['workspace.read']), request: { timeMs: 7, clientAddress: '::1' } })).toBe(true)
    expect(seen).toEqual([{ timeMs: 7, credential: 'api-key', clientAddress: '::1' }])
  })

  it.each([() => true, () => undefined, async ({ allow }) => allow(), ({ allow }) => ({ ...allow() }), () => JSON.parse('{'), ({ entries, allow }) => entries.push('x') && allow()])(
    'denies and is reported unless it returns allow() or deny() (%#)', async (check) => {
      expect(await testPolicy(definePolicy({ id: 'sloppy', check }), { permission: 'workspace.read' })).toMatchObject({ allowed: false, deniedBy: 'sloppy' })
      expect(reports).toHaveLength(1)
    })

  it.each([() => JSON.parse('{'), () => Promise.reject(new Error('down')), () => new Promise(() => {})])('denies just what it covers when its load fails (%#)', async (load) => {
    const policy = definePolicy({ id: 'plan', permissions: ['workspace.write'], load, loadTimeoutMs: 5, check: ({ allow }) => allow() })
    expect([await isAllowed(policy, { permission: 'workspace.write' }), await isAllowed(policy)]).toEqual([false, true])
    expect(reports[0]).toMatchObject({ code: 'ERR_AUTH', message: expect.stringContaining('"plan"') })
  })

  it('is refused with a bad or repeated id, or an unknown permission', () => {
    const check = ({ allow }) => allow()
    for (const id of ['', 'role', 'Has Spaces', undefined]) expect(() => definePolicy({ id, check })).toThrow('cannot be a policy\'s id')
    expect(() => registerPolicy(definePolicy({ id: 'typo', permissions: ['workspace.wirte'], check }))).toThrow('workspace.wirte')
    onTestFinished(registerPolicy(definePolicy({ id: 'twin', check })))
    expect(() => registerPolicy(definePolicy({ id: 'twin', check }))).toThrow('Two policies')
  })

  it('that the deployment enforces can be added to by a workspace, and never loosened', async () => {
    onTestFinished(registerPolicy(builtIn('ip-allowlist'), ['10.0.0.0/8']))
    const from = (clientAddress, policies) => can(scopeToRequest({ session: buildSession(), policies }, { ...request(), clientAddress }), 'workspace.read').allowed
    const own = { 'ip-allowlist': ['10.1.0.0/16', '192.0.2.0/24'] }
    expect([from('10.2.0.1', {}), from('10.2.0.1', own), from('10.1.0.1', own), from('192.0.2.1', own)]).toEqual([true, false, true, false])
  })

  it('cannot be escaped by copying the session, and keeps its settings from the browser and from other filters', () => {
    onTestFinished(registerPolicy(builtIn('read-only')))
    onTestFinished(useHooks().addFilter('auth.access:filter:decision', (decision, context) => Object.getOwnPropertySymbols(context.session).length === 0 && decision))
    const session = scopeToRequest({ session: buildSession(), policies: { 'read-only': [] } }, request())
    expect([can(session, 'workspace.read').allowed, can({ ...session }, 'workspace.read').allowed]).toEqual([true, true])
    for (const copy of [session, { ...session }, JSON.parse(JSON.stringify(session))]) expect(can(copy, 'workspace.write').allowed).toBe(false)
    expect(JSON.stringify(session)).not.toContain('read-only')
  })
})

describe('the built-in policies', () => {
  it('are all off by default', () => {
    for (const policy of builtInPolicies) onTestFinished(registerPolicy(policy))
    const session = scopeToRequest({ session: buildSession({ user: { emailVerified: false } }), policies: {} }, request())
    expect(listWorkspacePermissions().filter(permission => !can(session, permission).allowed)).toEqual([])
  })

  it('read-only leaves reading, and the way to turn it off', async () => {
    const session = buildSession({ capabilities: ['deployment.admin'] })
    const verdicts = await Promise.all(listPermissions().map(permission => isAllowed(builtIn('read-only'), { session, permission })))
    expect(listPermissions().filter((_, at) => !verdicts[at])).toEqual(['workspace.write', 'workspace.settings.manage', 'users.manage'])
  })

  it('verified-email needs one, but a workspace\'s choice never touches power over the deployment', async () => {
    const session = buildSession({ user: { emailVerified: false }, capabilities: ['deployment.admin'] })
    const policy = builtIn('verified-email')
    expect([await isAllowed(policy), await isAllowed(policy, { session }), await isAllowed(policy, { session, permission: 'deployment.admin' })]).toEqual([true, false, true])
  })

  it.each([
    ['ada@EXAMPLE.com', true, true],
    ['ada@xn--bcher-kva.test', true, true],
    ['ada@example.com', false, false],
    ['ada@mail.example.com', true, false],
    ['ada@badexample.com', true, false],
    ['ada@example.com.evil.test', true, false],
    ['ada@example.com/evil.test', true, false],
    ['"ada@example.com"@evil.test', true, false],
    ['example.com', true, false],
    [undefined, true, false],
  ])('email-domains: %s, verified %s: %s', async (email, emailVerified, expected) => {
    expect(await isAllowed(builtIn('email-domains'), { entries: [' @Example.COM', 'bücher.test'], session: buildSession({ user: { email, emailVerified } }) })).toBe(expected)
  })

  it.each([
    ['203.0.113.200', true], ['203.0.114.1', false], ['198.51.100.7', true], ['::ffff:203.0.113.5', true],
    ['2001:DB8:0:0::1', true], ['2001:db9::1', false], ['junk', false], [undefined, false],
  ])('ip-allowlist: %s: %s', async (clientAddress, expected) => {
    expect(await isAllowed(builtIn('ip-allowlist'), { entries: ['203.0.113.0/24', '198.51.100.7', '2001:db8::/32'], request: { clientAddress } })).toBe(expected)
  })

  it.each([[[]], [['10.0.0.0/33']], [['10.0.0']], [['10.0.0.0/']], [['example.com']]])('ip-allowlist refuses the entries %j', async (entries) => {
    await expect(isAllowed(builtIn('ip-allowlist'), { entries })).rejects.toMatchObject({ code: 'ERR_INVALID_INPUT' })
  })
})

describe('an app\'s access declaration', () => {
  afterEach(() => installAccess({}))

  it('adds permissions, roles and capabilities, and a role that it drops then grants nothing', () => {
    installAccess(defineAccess({ permissions: { pay: 'Pay' }, roles: { clerical: ['pay'], editor: ['pay'] }, capabilities: { refund: 'Refund' } }))
    const holders = permission => ['owner', 'editor', 'viewer', 'clerical'].filter(role => can(buildSession({ role }), permission).allowed)
    expect([holders('pay'), holders('workspace.write'), holders('refund')]).toEqual([['owner', 'editor', 'clerical'], ['owner', 'editor'], []])
    expect(can(buildSession({ capabilities: ['deployment.admin'] }), 'refund').allowed).toBe(true)
    installAccess({ permissions: { pay: 'Pay' } })
    expect(holders('pay')).toEqual(['owner'])
  })

  it.each([
    { roles: { boss: ['deployment.admin'] } },
    { roles: { boss: ['workspace.wirte'] } },
    { permissions: { 'deployment.admin': 'Mine' } },
    { permissions: { public: 'Open' } },
    { permissions: { 'two words': 'Spaced' } },
    { permissions: { pay: 'Pay' }, capabilities: { pay: 'Pay' } },
  ])('is refused as %j', declaration => expect(() => defineAccess(declaration)).toThrow('access declaration is at fault'))
})
