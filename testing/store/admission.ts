import { randomUUID } from 'node:crypto'
import { beforeEach, expect, it } from 'vitest'
import { OPERATOR } from '../../shared/administration'
import type { AccountKey } from '../../shared/people'
import type { Resolution } from '../../shared/resolution'
import { INVITATION_OBSTACLES } from '../../shared/team'
import { invite, newAccount, outcomeOf, resolved, signUp } from './context'
import type { GetStore } from './context'

const NOT_INVITED = { status: 'deactivated', newcomer: 'not-invited' }

/** Skipped for a store without `acceptAsNewcomer`. */
export function testAdmission(store: GetStore): void {
  beforeEach(({ skip }) => void (store().acceptAsNewcomer ?? skip()))

  it('gives a stranger no user, and lets a user and their linked identity in', async () => {
    const [ada, linked, stranger] = [await signUp(store()), newAccount(), newAccount()]
    await store().linkAccount({ actor: OPERATOR, userId: ada.userId, account: linked })
    expect(await store().resolve({ ...stranger, isByInvitation: true })).toEqual(NOT_INVITED)
    expect(await store().provision({ ...stranger, isByInvitation: true })).toEqual(NOT_INVITED)
    expect(await store().findUserByAccount(stranger)).toBeNull()
    for (const account of [ada.account, linked]) {
      expect(resolved(await store().provision({ ...account, isByInvitation: true })).user.id).toBe(ada.userId)
    }
  })

  it('leaves no user behind after a preview, a wrong link or an unproven address', async () => {
    const ada = await signUp(store())
    const email = `${randomUUID()}@example.test`
    const newcomer = { ...newAccount(), email, emailVerified: false }
    const { tokenHash } = await invite(store(), ada, ada.workspaceId, { email })

    expect((await store().previewAsNewcomer!({ newcomer, tokenHash, nowMs: Date.now() })).obstacle).toBe(INVITATION_OBSTACLES.unverified)
    expect([
      await outcomeOf(store().acceptAsNewcomer!({ newcomer, tokenHash })),
      await outcomeOf(store().acceptAsNewcomer!({ newcomer, tokenHash: 'wrong' })),
      await outcomeOf(store().redeemAsNewcomer!({ newcomer, codeHash: 'wrong' })),
      await outcomeOf(store().checkSignUpCode!({ email: 'other@example.test', codeHash: tokenHash, nowMs: Date.now() })),
      await outcomeOf(store().checkSignUpCode!({ email, codeHash: tokenHash, nowMs: Date.now() })),
    ]).toEqual(['ERR_FORBIDDEN', 'ERR_INVALID_CODE', 'ERR_INVALID_CODE', 'ERR_INVALID_CODE', 'ok'])
    expect(await store().findUserByAccount(newcomer)).toBeNull()
  })

  it('lets in nobody for proving an address, until they take the earlier account back or use a link', async ({ skip }) => {
    if (!store().setAccountAside) skip()
    const [ada, bob, owner] = [await signUp(store()), await signUp(store()), await signUp(store())]
    const [adasHolder, bobsHolder] = [newAccount(), newAccount()]
    await store().setAccountAside!({ account: ada.account, successor: adasHolder, email: ada.email })
    await store().setAccountAside!({ account: bob.account, successor: bobsHolder, email: bob.email })
    await store().answerEarlierAccount!({ successor: bobsHolder, isMine: false })
    const arrive = (account: AccountKey): Promise<Resolution> => store().provision({ ...account, isByInvitation: true })

    expect([await arrive(adasHolder), await arrive(bobsHolder)]).toEqual([NOT_INVITED, NOT_INVITED])
    expect(await store().resolve({ ...bobsHolder, workspaceId: bob.workspaceId, isByInvitation: true })).toEqual(NOT_INVITED)

    await store().answerEarlierAccount!({ successor: adasHolder, isMine: true })
    expect(await arrive(adasHolder)).toMatchObject({ user: { id: ada.userId } })
    await store().acceptAsNewcomer!({ newcomer: bobsHolder, tokenHash: (await invite(store(), owner, owner.workspaceId)).tokenHash })
    expect(await arrive(bobsHolder)).toMatchObject({ workspace: { id: owner.workspaceId } })
    await store().deleteWorkspace({ actor: owner.actor, workspaceId: owner.workspaceId })
    expect((await arrive(bobsHolder)).status).toBe('resolved')
  })

  it('admits one of two newcomers who race for a link, to that workspace alone', async () => {
    const ada = await signUp(store())
    const { tokenHash } = await invite(store(), ada, ada.workspaceId)
    const rivals = [newAccount(), newAccount()]
    const outcomes = await Promise.all(rivals.map(newcomer => outcomeOf(store().acceptAsNewcomer!({ newcomer, tokenHash }))))
    expect(outcomes.toSorted()).toEqual(['ERR_INVALID_CODE', 'ok'])

    expect(await store().findUserByAccount(rivals[outcomes.indexOf('ERR_INVALID_CODE')]!)).toBeNull()
    const { user } = resolved(await store().provision({ ...rivals[outcomes.indexOf('ok')]!, isByInvitation: true }))
    expect((await store().listUserWorkspaces(user.id)).map(({ id }) => id)).toEqual([ada.workspaceId])
  })
}
