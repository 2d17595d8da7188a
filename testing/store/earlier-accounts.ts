import { randomUUID } from 'node:crypto'
import { expect, it } from 'vitest'
import { OPERATOR } from '../../shared/administration'
import { addMember, invite, newAccount, outcomeOf, resolved, signUp } from './context'
import type { GetStore, Person } from './context'

/** Skipped for a store without `setAccountAside`. */
export function testEarlierAccounts(store: GetStore): void {
  function test(name: string, run: () => Promise<void>): void {
    it(name, async ({ skip }) => store().setAccountAside ? run() : skip())
  }

  async function createKey({ actor, workspaceId }: Person): Promise<string> {
    const keyHash = randomUUID()
    await store().createApiKey({ actor, workspaceId, name: 'Job', scopes: ['workspace.read'], keyHash, hint: 'hint', lifeMs: null })
    return keyHash
  }

  async function succeed({ account: earlier, email }: Person): Promise<Person> {
    const account = newAccount()
    await store().setAccountAside!({ account: earlier, successor: account, email })
    await store().setAccountAside!({ account: earlier, successor: account, email })
    const { user, workspace } = resolved(await store().provision(account))
    return { account, email, actor: { userId: user.id }, userId: user.id, workspaceId: workspace.id }
  }

  const signUpUnverified = (): Promise<Person> => signUp(store(), { emailVerified: false, displayName: 'Earlier' })
  function answer({ account }: Person, isMine: boolean): Promise<string> {
    return outcomeOf(store().answerEarlierAccount!({ successor: account, isMine }))
  }

  function accept({ account }: Person, { tokenHash }: { tokenHash: string }): Promise<string> {
    return outcomeOf(store().acceptInvitation({ account, tokenHash }))
  }

  test('lets nothing of the earlier user act, or reach the successor', async () => {
    const squatter = await signUpUnverified()
    const accomplice = await addMember(store(), squatter, 'owner')
    const [key, link, linked] = [await createKey(squatter), await invite(store(), squatter, squatter.workspaceId), newAccount()]
    await store().linkAccount({ actor: OPERATOR, userId: squatter.userId, account: linked })
    await store().grant({ actor: OPERATOR, userId: squatter.userId, capability: 'deployment.users.manage' })
    const holder = await succeed(squatter)

    expect(await store().getUser(holder.userId)).toMatchObject({ capabilities: [], workspaces: [{ id: holder.workspaceId }] })
    expect(await store().getWorkspaceRole({ userId: accomplice.userId, workspaceId: holder.workspaceId })).toBeNull()
    expect(await store().resolveApiKey(key)).toBeNull()
    expect(await accept(await signUp(store()), link)).toBe('ERR_INVALID_CODE')
    for (const account of [squatter.account, linked]) expect(await store().provision(account)).toEqual({ status: 'deactivated' })
    expect(await store().findUsersByEmail(holder.email)).toMatchObject([{ userId: holder.userId }])
    expect(await store().findEarlierAccount!(holder.account)).toMatchObject({
      displayName: 'Earlier',
      workspaces: [{ role: 'owner', otherMembers: 1, apiKeys: 1, invitations: 1 }],
      isDeclined: false,
    })

    const outcomes = [await answer(accomplice, true), await answer(squatter, true), await answer(holder, false)]
    expect(outcomes).toEqual(['ERR_NOT_FOUND', 'ERR_NOT_FOUND', 'ok'])
    expect(await store().findEarlierAccount!(holder.account)).toMatchObject({ isDeclined: true })
    expect(await store().resolveApiKey(key)).toBeNull()
  })

  test('gives everything back to someone who confirms later, with what they have gained since', async () => {
    const bob = await signUp(store())
    const before = await signUpUnverified()
    await accept(before, await invite(store(), bob, bob.workspaceId))
    const earlier = { key: await createKey(before), link: await invite(store(), before, before.workspaceId) }
    const after = await succeed(before)
    await accept(after, await invite(store(), bob, bob.workspaceId, { role: 'editor' }))
    await store().grant({ actor: OPERATOR, userId: after.userId, capability: 'deployment.users.manage' })
    const later = { key: await createKey(after), link: await invite(store(), after, after.workspaceId) }

    expect([await answer(after, false), await answer(after, true), await answer(after, true)]).toEqual(['ok', 'ok', 'ERR_NOT_FOUND'])
    expect(resolved(await store().provision(after.account))).toMatchObject({
      user: { id: before.userId, email: before.email, emailVerified: true },
      capabilities: ['deployment.users.manage'],
    })
    expect(await store().listUserWorkspaces(before.userId)).toMatchObject([
      { id: before.workspaceId, role: 'owner' },
      { id: bob.workspaceId, role: 'editor' },
      { id: after.workspaceId, role: 'owner' },
    ])
    for (const { key, link } of [earlier, later]) {
      expect(await store().resolveApiKey(key)).toMatchObject({ user: { id: before.userId } })
      expect(await accept(await signUp(store()), link)).toBe('ok')
    }
    expect(await store().provision(before.account)).toEqual({ status: 'deactivated' })
    expect(await store().getUser(after.userId)).toMatchObject({ email: null, status: 'deactivated', capabilities: [], workspaces: [] })
  })

  test('is no way out of a suspension, or back into a workspace', async () => {
    const suspended = await signUpUnverified()
    await store().suspendUser({ actor: OPERATOR, userId: suspended.userId })
    const successor = newAccount()
    await store().setAccountAside!({ account: suspended.account, successor, email: suspended.email })
    expect(await store().provision(successor)).toEqual({ status: 'suspended' })
    await store().restoreUser({ actor: OPERATOR, userId: (await store().findUserByAccount(successor))!.userId })
    expect(await answer({ ...suspended, account: successor }, true)).not.toBe('ok')

    const [bob, removed] = [await signUp(store()), await succeed(await signUpUnverified())]
    const spare = await invite(store(), bob, bob.workspaceId)
    await accept(removed, await invite(store(), bob, bob.workspaceId))
    await store().removeMember({ actor: bob.actor, workspaceId: bob.workspaceId, userId: removed.userId })
    expect([await answer(removed, true), await accept(removed, spare)]).toEqual(['ok', 'ERR_INVALID_CODE'])
  })

  test('erases the former users with the holder, whether set aside or merged', async () => {
    for (const isMine of store().eraseUser ? [false, true] : []) {
      const before = await signUpUnverified()
      const after = await succeed(before)
      await answer(after, isMine)
      const { userId } = isMine ? before : after
      const { userIds } = await store().eraseUser!({ actor: { userId }, userId })
      expect(userIds.toSorted()).toEqual([before.userId, after.userId].toSorted())
    }
  })

  test('takes the two spellings of a domain as one', async () => {
    const name = randomUUID()
    const [unicode, ascii] = [`${name}@müller.test`, `${name}@xn--mller-kva.test`]
    const [ada, max] = [await signUp(store()), await signUp(store(), { email: ascii })]
    const replaced = await invite(store(), ada, ada.workspaceId, { email: ascii })
    const sent = await invite(store(), ada, ada.workspaceId, { email: unicode })
    expect(await accept(await signUp(store(), { email: `${name}@muller.test` }), sent)).toBe('ERR_FORBIDDEN')
    expect([await accept(max, replaced), await accept(max, sent)]).toEqual(['ERR_INVALID_CODE', 'ok'])
    for (const email of [unicode, ascii]) {
      expect(await store().findUsersByEmail(email)).toMatchObject([{ userId: max.userId }])
      expect((await store().listUsers({ search: email })).items).toMatchObject([{ userId: max.userId }])
    }
  })
}
