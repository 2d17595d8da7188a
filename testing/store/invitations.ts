import { randomUUID } from 'node:crypto'
import { expect, it } from 'vitest'
import { OPERATOR } from '../../shared/administration'
import { addMember, DAY_MS, invite, outcomeOf, signUp } from './context'
import type { GetStore, Person } from './context'

export function testInvitations(store: GetStore): void {
  function accept({ account }: Person, { tokenHash }: { tokenHash: string }): Promise<string> {
    return outcomeOf(store().acceptInvitation({ account, tokenHash }))
  }

  it('admits exactly one of several people who race for a link', async () => {
    const ada = await signUp(store())
    const link = await invite(store(), ada, ada.workspaceId, { role: 'editor' })
    const rivals = await Promise.all([1, 2, 3, 4].map(() => signUp(store())))
    const outcomes = await Promise.all(rivals.map(rival => accept(rival, link)))
    expect(outcomes.sort()).toEqual(['ERR_INVALID_CODE', 'ERR_INVALID_CODE', 'ERR_INVALID_CODE', 'ok'])
    expect((await store().listMembers({ workspaceId: ada.workspaceId })).items.map(({ role }) => role)).toEqual(['owner', 'editor'])
  })

  it('needs the invited address, verified, whatever its case or spaces', async () => {
    const ada = await signUp(store())
    const email = `kate.${randomUUID()}@example.test`
    const sent = await invite(store(), ada, ada.workspaceId, { email: ` ${email.toUpperCase()} ` })
    const impostors = [{}, { email, emailVerified: false }, { email: null }, { email: email.replace('k', '\u212A') }]
    for (const profile of impostors) expect(await accept(await signUp(store(), profile), sent)).toBe('ERR_FORBIDDEN')

    expect(await accept(await signUp(store(), { email: ` ${email.replace('k', 'K')}` }), sent)).toBe('ok')
    expect(await outcomeOf(invite(store(), ada, ada.workspaceId, { email }))).toBe('ERR_CONFLICT')
  })

  it('lets a preview change nothing, and never changes a member\'s role', async () => {
    const ada = await signUp(store(), { displayName: 'Ada' })
    const [viewer, stranger] = [await addMember(store(), ada, 'viewer'), await signUp(store(), { email: null })]
    const link = await invite(store(), ada, ada.workspaceId, { role: 'owner' })
    expect(await store().previewInvitation({ account: stranger.account, tokenHash: link.tokenHash, nowMs: Date.now() }))
      .toEqual({
        workspace: { id: ada.workspaceId, name: 'Ada\'s workspace' },
        role: 'owner',
        invitedBy: 'Ada',
        isMember: false,
        obstacle: null,
      })
    expect(await store().acceptInvitation({ account: viewer.account, ...link })).toMatchObject({ role: 'viewer' })
    expect(await store().acceptInvitation({ account: stranger.account, ...link })).toMatchObject({ role: 'owner' })
  })

  it('ends a token when it expires, is revoked, is resent, or is replaced', async () => {
    const [ada, bob] = [await signUp(store()), await signUp(store())]
    const inWorkspace = { actor: ada.actor, workspaceId: ada.workspaceId }
    const expired = await invite(store(), ada, ada.workspaceId, { lifeMs: -1 })
    const revoked = await invite(store(), ada, ada.workspaceId)
    await store().revokeInvitation({ ...inWorkspace, invitationId: revoked.id })
    const replaced = await invite(store(), ada, ada.workspaceId, { email: bob.email })
    const resent = await invite(store(), ada, ada.workspaceId, { email: bob.email })
    const renewal = { tokenHash: randomUUID(), lifeMs: DAY_MS }
    await store().renewInvitation({ ...inWorkspace, invitationId: resent.id, ...renewal })

    for (const dead of [expired, revoked, replaced, resent]) expect(await accept(bob, dead)).toBe('ERR_INVALID_CODE')
    expect((await store().listInvitations(inWorkspace)).items.map(({ id }) => id)).toEqual([resent.id, expired.id])
    expect(await accept(bob, renewal)).toBe('ok')
  })

  it.each(['demoted', 'removed', 'suspended', 'deactivated'])('dies for good when its sender is %s', async (fate) => {
    const ada = await signUp(store())
    const sender = await addMember(store(), ada, 'owner')
    const link = await invite(store(), sender, ada.workspaceId)
    const target = { actor: ada.actor, workspaceId: ada.workspaceId, userId: sender.userId }

    if (fate === 'demoted') for (const role of ['editor', 'owner'] as const) await store().changeRole({ ...target, role })
    if (fate === 'removed') await store().removeMember(target)
    if (fate === 'suspended') {
      for (const step of ['suspendUser', 'restoreUser'] as const) await store()[step]({ ...target, actor: OPERATOR })
    }
    if (fate === 'deactivated') await store().deactivateAccount(sender.account)
    expect(await accept(await signUp(store()), link)).toBe('ERR_INVALID_CODE')
    expect((await store().listInvitations(target)).items).toEqual([])
  })

  it('is out of reach from another workspace', async () => {
    const [ada, bob] = [await signUp(store()), await signUp(store())]
    const foreign = { actor: bob.actor, workspaceId: bob.workspaceId, invitationId: (await invite(store(), ada, ada.workspaceId)).id }
    expect(await store().findInvitation(foreign)).toBeNull()
    expect(await outcomeOf(store().revokeInvitation(foreign))).toBe('ERR_NOT_FOUND')
    expect(await outcomeOf(store().renewInvitation({ ...foreign, tokenHash: 'x', lifeMs: DAY_MS }))).toBe('ERR_NOT_FOUND')
  })
}
