import { expect, it, onTestFinished } from 'vitest'
import { can } from '../../shared/access/can'
import { installAccess, roleAllows } from '../../shared/access/roles'
import { useHooks } from '../../shared/hooks'
import { definePolicy } from '../../shared/policies'
import { parseEntries } from '../../shared/policies/entries'
import { listPolicies, registerPolicy } from '../../shared/policies/installed'
import { wasUnchecked } from '../../shared/policies/judge'
import { scopeToRequest } from '../../shared/policies/scoped-session'
import { addErrorReporter } from '../../shared/report'
import { buildApiKeySession, buildSession } from '../../testing/sessions'

const owner = buildSession({ role: 'owner', capabilities: ['deployment.admin'] })
const scoped = (session = owner, policies = {}, credential = 'session') => scopeToRequest({ session, policies }, { timeMs: 1, credential })
const register = policy => onTestFinished(registerPolicy(definePolicy(policy)))
const mayWrite = (session, resource) => can(session, 'workspace.write', resource).allowed
const OPTIONAL = { title: 'Optional', description: 'Off by default.' }

it('holds a key to its scopes, and gives it no capability', () => {
  const key = { ...owner, apiKey: { id: 'key', scopes: ['workspace.read'] } }
  expect(['workspace.read', 'workspace.write', 'deployment.admin'].map(permission => can(key, permission).deniedBy)).toEqual([undefined, 'scope', 'scope'])
})

it('takes a resource for the workspace\'s own unless it names another', () => {
  const { id } = owner.workspace
  const own = [{ kind: 'note' }, { kind: 'note', id: 'n1' }, { kind: 'note', workspaceId: id }, { kind: 'workspace' }, { kind: 'workspace', id }]
  expect(own.map(resource => mayWrite(owner, resource))).toEqual(own.map(() => true))
  expect([{ kind: 'note', workspaceId: 'other' }, { kind: 'workspace', id: 'other' }].map(resource => mayWrite(owner, resource))).toEqual([false, false])
})

it('takes no filter\'s answer about another resource', () => {
  onTestFinished(addErrorReporter(() => {}))
  for (const change of [{ id: 'n2' }, { workspaceId: 'other' }]) {
    const remove = useHooks().addFilter('auth.access:filter:decision', decision => ({ ...decision, resource: { ...decision.resource, ...change } }))
    expect(mayWrite(owner, { kind: 'note', id: 'n1' })).toBe(false)
    remove()
  }
})

it('gives a role nothing that is not a workspace permission', () => {
  installAccess({ roles: { odd: ['deployment.admin', 'unknown'] } })
  onTestFinished(() => installAccess({}))
  expect([roleAllows('odd', 'deployment.admin'), roleAllows('odd', 'unknown')]).toEqual([false, false])
})

it('lets a copy of a session keep what was loaded only for the same user in the same workspace', async () => {
  register({ id: 'paid', load: ({ session }) => session.user.id, check: ({ facts, allow, deny }) => facts === owner.user.id ? allow() : deny() })
  const session = await scoped()
  const copies = [session, { ...session }, { ...session, user: { id: 'other' } }, { ...session, workspace: { id: 'other' } }]
  expect(copies.map(copy => mayWrite(copy))).toEqual([true, true, false, false])
  expect(can(copies[2], 'workspace.write')).toSatisfy(wasUnchecked)
  expect(can(await scoped({ ...owner, user: { id: 'other' } }), 'workspace.write')).not.toSatisfy(wasUnchecked)
})

it('tells a policy of a key, also in a session that was copied or built by hand', () => {
  register({ id: 'people-only', check: ({ request, allow, deny }) => request.credential === 'session' ? allow() : deny('No agents.') })
  const sessions = [owner, { ...scoped(owner, {}, 'service') }, buildApiKeySession(['workspace.write'])]
  expect(sessions.map(session => can(session, 'workspace.write').message)).toEqual([undefined, 'No agents.', 'No agents.'])
})

it('applies an optional policy only where it is on, whatever its name', () => {
  register({ id: 'constructor', optional: OPTIONAL, check: ({ deny }) => deny() })
  expect([mayWrite(scoped()), mayWrite(scoped(owner, { constructor: [] }))]).toEqual([true, false])
})

it('keeps the other policies loading when one is removed', async () => {
  register({ id: 'kept', load: () => true, check: ({ allow }) => allow() })
  registerPolicy(definePolicy({ id: 'removed', check: ({ allow }) => allow() }))()
  expect([listPolicies().map(({ policy }) => policy.id), mayWrite(await scoped())]).toEqual([['kept'], true])
})

it('keeps no entry for a policy that takes none', () => {
  expect(parseEntries(OPTIONAL, ['anything'])).toEqual([])
})
