import { expect, it, onTestFinished } from 'vitest'
import { useHooks } from '../../shared/hooks'
import { newAccount, resolved, signUp } from './context'
import type { GetStore } from './context'

export function testAccounts(store: GetStore): void {
  it('knows nobody until they are provisioned, then resolves them by reading', async () => {
    const request = { ...newAccount(), email: 'ada@example.test', emailVerified: true, displayName: 'Ada Lovelace' }
    expect(await store().resolve(request)).toBeNull()
    const first = await store().provision(request)
    expect(first).toMatchObject({
      status: 'resolved',
      user: { email: 'ada@example.test', emailVerified: true, displayName: 'Ada Lovelace' },
      workspace: { name: 'Ada\'s workspace' },
      role: 'owner',
      capabilities: [],
    })
    expect(await store().resolve(request)).toEqual(first)
  })

  it('makes one user, one workspace and one of each event when first requests race', async () => {
    const events: string[] = []
    onTestFinished(useHooks().addAction('auth.user:action:created', ({ userId }) => events.push(userId)))
    onTestFinished(useHooks().addAction('auth.workspace:action:created', ({ workspaceId }) => events.push(workspaceId)))
    const account = newAccount()
    const results = (await Promise.all(Array.from({ length: 50 }, () => store().provision(account)))).map(resolved)

    const { user, workspace } = results[0]!
    expect(results).toEqual(results.map(() => results[0]))
    expect(await store().listUserWorkspaces(user.id)).toEqual([{ id: workspace.id, name: 'My workspace', role: 'owner' }])
    expect(events).toEqual([user.id, workspace.id])
  })

  it('never joins accounts by email, nor by an id that another provider uses too', async () => {
    const account = { ...newAccount(), email: 'same@example.test', emailVerified: true }
    const others = [
      { ...account, provider: 'other' },
      { ...account, ...newAccount() },
      { ...account, providerUserId: `${account.providerUserId} ` },
    ]
    const users = await Promise.all([account, ...others].map(key => store().getOrCreateUser(key)))
    expect(new Set(users.map(user => user.userId)).size).toBe(4)
    expect(await store().getOrCreateUser(account)).toEqual(users[0])
  })

  it.each(['', 'a\0b', '\uD800', 'x'.repeat(256)])('refuses an id that it could not keep exactly (%#)', async (providerUserId) => {
    await expect(store().getOrCreateUser({ provider: 'conformance', providerUserId })).rejects.toThrow()
  })

  it('asks for a write when the profile has changed, and keeps what a token leaves out', async () => {
    const { account, email } = await signUp(store(), { displayName: 'Ada' })
    expect(await store().resolve({ ...account, displayName: 'Grace' })).toBeNull()
    await store().provision({ ...account, displayName: 'Grace' })
    expect(resolved(await store().resolve(account)).user).toMatchObject({ email, emailVerified: true, displayName: 'Grace' })
  })

  it('does not carry verification over to another address', async () => {
    const { account } = await signUp(store())
    await store().syncProfile({ ...account, email: 'new@example.test' })
    await store().syncProfile({ ...account, emailVerified: true })
    expect(resolved(await store().resolve(account)).user).toMatchObject({ email: 'new@example.test', emailVerified: false })
  })

  it('never lets an older profile replace a newer one', async () => {
    const { account } = await signUp(store(), { displayName: 'First', updatedAtMs: 1000 })
    await store().syncProfile({ ...account, displayName: 'First', updatedAtMs: 3000 })
    await store().syncProfile({ ...account, displayName: 'Late', updatedAtMs: 2000 })
    expect(resolved(await store().resolve({ ...account, displayName: 'Late', updatedAtMs: 2000 })).user.displayName).toBe('First')
  })

  it('keeps a deactivated account out, and creates nobody by syncing', async () => {
    const { account } = await signUp(store())
    await store().deactivateAccount(account)
    expect(await store().resolve({ ...account, displayName: 'Back' })).toEqual({ status: 'deactivated' })
    expect(await store().provision(account)).toEqual({ status: 'deactivated' })

    const stranger = newAccount()
    await store().syncProfile({ ...stranger, displayName: 'Nobody' })
    expect(await store().resolve(stranger)).toBeNull()
  })
}
