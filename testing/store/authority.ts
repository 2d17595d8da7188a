import { randomUUID } from 'node:crypto'
import { expect, it } from 'vitest'
import { listWorkspacePermissions } from '../../shared/access/roles'
import type { WorkspacePermission } from '../../shared/access/roles'
import { OPERATOR } from '../../shared/administration'
import type { Actor } from '../../shared/people'
import { addMember, DAY_MS, invite, outcomeOf, resolved, signUp } from './context'
import type { GetStore, Person } from './context'

/** Rules that came with `appointOwner`. They are skipped for a store without it, which passed the suite before them. */
export function testAuthority(store: GetStore): void {
  function test(name: string, run: () => Promise<void>): void {
    it(name, async ({ skip }) => store().appointOwner ? run() : skip())
  }

  async function keyOf({ actor, workspaceId }: Person, scopes: WorkspacePermission[]): Promise<Actor> {
    const { id } = await store().createApiKey({
      actor,
      workspaceId,
      name: 'Job',
      scopes,
      keyHash: randomUUID(),
      hint: 'hint',
      lifeMs: null,
    })
    return { ...actor, keyId: id }
  }

  function accept({ account }: Person, { tokenHash }: { tokenHash: string }): Promise<string> {
    return outcomeOf(store().acceptInvitation({ account, tokenHash }))
  }

  test('lets no invitation from before a removal bring someone back, until it is sent again', async () => {
    const [ada, bob, other] = [await signUp(store()), await signUp(store(), { emailVerified: false }), await signUp(store())]
    const { actor, workspaceId } = ada
    const mailed = await invite(store(), ada, workspaceId, { role: 'owner', email: bob.email })
    const link = await invite(store(), ada, workspaceId)
    await accept(bob, await invite(store(), ada, workspaceId))
    await store().removeMember({ actor, workspaceId, userId: bob.userId })
    await store().syncProfile({ ...bob.account, email: bob.email, emailVerified: true })
    const outcomes = [await accept(bob, mailed), await accept(bob, link), await accept(other, link)]
    expect(outcomes).toEqual(['ERR_INVALID_CODE', 'ERR_INVALID_CODE', 'ok'])

    const resent = { tokenHash: randomUUID() }
    await store().renewInvitation({ actor, workspaceId, invitationId: mailed.id, lifeMs: DAY_MS, ...resent })
    await store().removeMember({ actor, workspaceId, userId: other.userId })
    expect(await accept(bob, resent)).toBe('ok')
  })

  test('withdraws the invitation to a verified address when its holder goes, so that a second account cannot use it', async () => {
    const [ada, bob] = [await signUp(store()), await signUp(store(), { email: `Bob.${randomUUID()}@Example.test` })]
    const mailed = await invite(store(), ada, ada.workspaceId, { role: 'owner', email: bob.email })
    await accept(bob, await invite(store(), ada, ada.workspaceId))
    await store().removeMember({ actor: ada.actor, workspaceId: ada.workspaceId, userId: bob.userId })
    expect(await accept(await signUp(store(), { email: bob.email }), mailed)).toBe('ERR_INVALID_CODE')
  })

  test('holds a key to its scopes when it changes a member, transfers or deletes', async () => {
    const ada = await signUp(store())
    const { workspaceId } = ada
    const [bob, vic] = [await addMember(store(), ada, 'owner'), await addMember(store(), ada, 'viewer')]
    const actor = await keyOf(ada, ['users.manage', 'workspace.read', 'workspace.settings.manage'])
    const attempts = [
      await outcomeOf(store().changeRole({ actor, workspaceId, userId: bob.userId, role: 'viewer' })),
      await outcomeOf(store().changeRole({ actor, workspaceId, userId: vic.userId, role: 'editor' })),
      await outcomeOf(store().removeMember({ actor, workspaceId, userId: bob.userId })),
      await outcomeOf(store().transferOwnership({ actor, workspaceId, userId: vic.userId })),
      await outcomeOf(store().deleteWorkspace({ actor, workspaceId })),
    ]
    expect(attempts).toEqual(attempts.map(() => 'ERR_FORBIDDEN'))
    expect(await outcomeOf(store().removeMember({ actor, workspaceId, userId: vic.userId }))).toBe('ok')
    expect(await outcomeOf(store().deleteWorkspace({ actor: await keyOf(ada, listWorkspacePermissions()), workspaceId }))).toBe('ok')
  })

  test('takes a "no" to verification that comes with no address', async () => {
    const { account, email } = await signUp(store())
    expect(resolved(await store().provision({ ...account, emailVerified: false })).user).toMatchObject({ email, emailVerified: false })
  })

  test('names the shared workspaces that depend on one owner', async () => {
    const ada = await signUp(store())
    const dependents = async ({ userId } = ada): Promise<string[]> => (await store().listWorkspacesDependingOn!(userId)).map(({ id }) => id)
    expect(await dependents()).toEqual([])
    const bob = await addMember(store(), ada, 'owner')
    expect([await dependents(), await store().listActiveOwners!(ada.workspaceId)]).toEqual([[], [ada.userId, bob.userId]])

    await store().suspendUser({ actor: OPERATOR, userId: bob.userId })
    expect([await dependents(), await store().listActiveOwners!(ada.workspaceId)]).toEqual([[ada.workspaceId], [ada.userId]])
    await store().deleteWorkspace({ actor: ada.actor, workspaceId: ada.workspaceId })
    expect(await dependents()).toEqual([])
  })

  test('appoints an owner only where none can sign in, only among active members, and never the administrator themselves', async () => {
    const ada = await signUp(store())
    const { workspaceId } = ada
    const admin = await addMember(store(), ada, 'viewer')
    const eve = await addMember(store(), ada, 'editor')
    const sue = await addMember(store(), ada, 'editor')
    const appoint = (actor: Actor, { userId }: Person): Promise<string> => outcomeOf(store().appointOwner!({ actor, workspaceId, userId }))
    await store().grant({ actor: OPERATOR, userId: admin.userId, capability: 'deployment.admin' })
    await store().grant({ actor: OPERATOR, userId: sue.userId, capability: 'deployment.users.manage' })
    try {
      expect(await appoint(admin.actor, eve)).toBe('ERR_CONFLICT')
      await store().deactivateAccount(ada.account)
      expect(await appoint(sue.actor, eve)).toBe('ERR_FORBIDDEN')
      await store().suspendUser({ actor: OPERATOR, userId: sue.userId })
      const refused = [
        await appoint(admin.actor, admin),
        await appoint(admin.actor, await signUp(store())),
        await appoint(admin.actor, sue),
      ]
      expect(refused).toEqual(['ERR_FORBIDDEN', 'ERR_NOT_FOUND', 'ERR_CONFLICT'])

      expect((await Promise.all([appoint(admin.actor, eve), appoint(admin.actor, eve)])).sort()).toEqual(['ERR_CONFLICT', 'ok'])
      const roles = await Promise.all([eve, admin].map(({ userId }) => store().getWorkspaceRole({ userId, workspaceId })))
      expect(roles).toEqual(['owner', 'viewer'])
    }
    finally {
      // The suite needs a store with no administrator.
      await store().deactivateAccount(admin.account)
    }
  })
}
