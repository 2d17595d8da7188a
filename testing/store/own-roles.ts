import { expect, it } from 'vitest'
import type { OwnRole } from '../../shared/access/own-roles'
import { listWorkspacePermissions } from '../../shared/access/roles'
import type { Role, WorkspacePermission } from '../../shared/access/roles'
import { MAX_OWN_ROLES } from '../../shared/team'
import type { RoleForm } from '../../shared/team'
import { addMember, invite, outcomeOf, readLog, resolved, signUp, withKey } from './context'
import type { GetStore, Person } from './context'

const READ = 'workspace.read'
const WRITE = 'workspace.write'
const MANAGE = 'users.manage'

interface Team {
  owner: Person
  workspaceId: string
  create: (name: string, permissions: WorkspacePermission[], by?: Person) => Promise<OwnRole>
  change: (role: OwnRole, form: Partial<RoleForm>, by?: Person) => Promise<string>
  remove: (role: OwnRole, by?: Person) => Promise<string>
  give: (member: Person, role: Role, by?: Person) => Promise<string>
}

/** Skipped for a store without `createOwnRole`. */
export function testOwnRoles(store: GetStore): void {
  function test(name: string, run: (team: Team) => Promise<void>): void {
    it(name, async ({ skip }) => store().createOwnRole ? run(await createTeam()) : skip())
  }

  async function createTeam(): Promise<Team> {
    const owner = await signUp(store())
    const { workspaceId } = owner
    return {
      owner,
      workspaceId,
      create: (name, permissions, { actor } = owner) => store().createOwnRole!({ actor, workspaceId, name, permissions }),
      change: ({ id }, form, { actor } = owner) => outcomeOf(store().changeOwnRole!({ actor, workspaceId, roleId: id, ...form })),
      remove: ({ id }, { actor } = owner) => outcomeOf(store().deleteOwnRole!({ actor, workspaceId, roleId: id })),
      give: ({ userId }, role, { actor } = owner) => outcomeOf(store().changeRole({ actor, workspaceId, userId, role })),
    }
  }

  test('takes its id wherever a role goes, and shows its name', async ({ owner, workspaceId, create }) => {
    const role = await create('  Support ', [WRITE, READ, READ])
    expect(role).toEqual({ id: expect.any(String), name: 'Support', permissions: [READ, WRITE] })
    const label = { role: role.id, roleName: 'Support' }
    const [bob, { tokenHash }] = [await signUp(store()), await invite(store(), owner, workspaceId, { role: role.id })]
    const claim = { account: bob.account, tokenHash }

    expect((await store().listInvitations({ workspaceId })).items).toMatchObject([label])
    expect(await store().previewInvitation({ ...claim, nowMs: Date.now() })).toMatchObject(label)
    expect(await store().acceptInvitation(claim)).toMatchObject(label)
    expect((await store().listMembers({ workspaceId })).items).toMatchObject([{ role: 'owner' }, label])
    expect(await store().listUserWorkspaces(bob.userId)).toMatchObject([{ role: 'owner' }, label])
    expect(await store().resolve({ ...bob.account, workspaceId })).toMatchObject({ role: role.id, ownRole: role })
    expect(await store().resolve(owner.account)).not.toHaveProperty('ownRole')
    expect(await store().listOwnRoles!(workspaceId)).toEqual([role])
  })

  test('binds a member, their keys and their writes to what the role holds now', async ({ owner, workspaceId, create, change }) => {
    const role = await create('Admin', [READ, 'workspace.settings.manage'])
    const bob = await addMember(store(), owner, role.id)
    const key = await withKey(store(), bob, workspaceId, ['workspace.settings.manage'])
    const rename = ({ actor }: Person): Promise<string> => outcomeOf(store().renameWorkspace({ actor, workspaceId, name: 'New' }))
    expect([await rename(bob), await rename(key)]).toEqual(['ok', 'ok'])
    expect(await outcomeOf(withKey(store(), bob, workspaceId, [WRITE]))).toBe('ERR_FORBIDDEN')

    await change(role, { permissions: [READ] })
    expect([await rename(bob), await rename(key)]).toEqual(['ERR_FORBIDDEN', 'ERR_FORBIDDEN'])
    expect(await store().resolveApiKey(key.keyHash)).toMatchObject({ ownRole: { name: 'Admin', permissions: [READ] } })
    expect(resolved(await store().resolveMember({ userId: bob.userId, workspaceId })).ownRole?.permissions).toEqual([READ])
  })

  test('lets nobody make, change, delete or give a role with more than they hold', async ({ owner, create, change, remove, give }) => {
    const [own, higher, lower] = [await create('People', [READ, MANAGE]), await create('Writer', [WRITE]), await create('Reader', [READ])]
    const [manager, viewer] = [await addMember(store(), owner, own.id), await addMember(store(), owner, 'viewer')]
    const key = await withKey(store(), owner, owner.workspaceId, [READ, MANAGE])

    for (const limited of [manager, key]) {
      expect(new Set([
        await outcomeOf(create('More', [WRITE], limited)),
        await change(own, { permissions: [READ, MANAGE, WRITE] }, limited),
        await change(higher, { permissions: [] }, limited),
        await change(higher, { name: 'Harmless' }, limited),
        await remove(higher, limited),
        await give(viewer, higher.id, limited),
        await give(manager, 'editor', limited),
        await outcomeOf(invite(store(), limited, owner.workspaceId, { role: higher.id })),
      ])).toEqual(new Set(['ERR_FORBIDDEN']))
      expect([await change(lower, { permissions: [READ, MANAGE] }, limited), await give(viewer, 'viewer', limited)]).toEqual(['ok', 'ok'])
    }
    expect([await outcomeOf(create('Mine', [], viewer)), await change(lower, {}, viewer), await remove(lower, viewer)])
      .toEqual(['ERR_FORBIDDEN', 'ERR_FORBIDDEN', 'ERR_FORBIDDEN'])

    await give(viewer, higher.id)
    expect(await give(viewer, 'viewer', manager)).toBe('ERR_FORBIDDEN')
    const removal = store().removeMember({ actor: manager.actor, workspaceId: owner.workspaceId, userId: viewer.userId })
    expect(await outcomeOf(removal)).toBe('ERR_FORBIDDEN')
  })

  test('makes no owner of someone whose role has every permission', async ({ owner, workspaceId, create, give }) => {
    const admin = await addMember(store(), owner, (await create('Admin', listWorkspacePermissions())).id)
    const secondOwner = await addMember(store(), owner, 'owner')
    expect(new Set([
      await give(admin, 'owner', admin),
      await give(secondOwner, 'viewer', admin),
      await outcomeOf(invite(store(), admin, workspaceId, { role: 'owner' })),
      await outcomeOf(store().deleteWorkspace({ actor: admin.actor, workspaceId })),
    ])).toEqual(new Set(['ERR_FORBIDDEN']))
    expect(await outcomeOf(store().removeMember({ actor: admin.actor, workspaceId, userId: admin.userId }))).toBe('ok')
  })

  test('revokes for good the invitations that a change puts beyond their senders', async ({ owner, workspaceId, create, change }) => {
    const [people, guest] = [await create('People', [READ, MANAGE]), await create('Visitor', [])]
    const manager = await addMember(store(), owner, people.id)
    const ofOwner = await invite(store(), owner, workspaceId, { role: guest.id })
    const ofManager = await invite(store(), manager, workspaceId)
    const outgrown = await invite(store(), manager, workspaceId, { role: guest.id })
    const pending = async (): Promise<string[]> => (await store().listInvitations({ workspaceId })).items.map(({ id }) => id).sort()

    await change(guest, { permissions: [WRITE] })
    expect(await pending()).toEqual([ofOwner.id, ofManager.id].sort())
    await change(people, { permissions: [READ] })
    await change(people, { permissions: [READ, WRITE, MANAGE] })
    expect(await pending()).toEqual([ofOwner.id])
    const { account } = await signUp(store())
    expect(await outcomeOf(store().acceptInvitation({ account, tokenHash: outgrown.tokenHash }))).toBe('ERR_INVALID_CODE')
  })

  test('deletes a role only when it is not in use, and never brings its id back', async (scene) => {
    const { owner, workspaceId, create, change, remove, give } = scene
    const { actor } = owner
    const role = await create('Support', [READ])
    const bob = await addMember(store(), owner, role.id)
    expect(await remove(role)).toBe('ERR_CONFLICT')
    await give(bob, 'viewer')
    const pending = await invite(store(), owner, workspaceId, { role: role.id })
    const expired = await invite(store(), owner, workspaceId, { role: role.id, lifeMs: -1 })
    expect(await remove(role)).toBe('ERR_CONFLICT')
    await store().revokeInvitation({ actor, workspaceId, invitationId: pending.id })
    expect([await remove(role), await remove(role), await change(role, {})]).toEqual(['ok', 'ERR_NOT_FOUND', 'ERR_NOT_FOUND'])

    expect((await create('Support', [READ])).id).not.toBe(role.id)
    expect(await give(bob, role.id)).toBe('ERR_INVALID_INPUT')
    expect(await store().findInvitation({ workspaceId, invitationId: expired.id })).toBeNull()
  })

  test('knows no role of another workspace', async ({ owner, workspaceId, change, remove, give }) => {
    const foreign = await (await createTeam()).create('Support', [READ])
    expect([
      await give(await addMember(store(), owner, 'viewer'), foreign.id),
      await outcomeOf(invite(store(), owner, workspaceId, { role: foreign.id })),
      await change(foreign, { name: 'Mine' }),
      await remove(foreign),
    ]).toEqual(['ERR_INVALID_INPUT', 'ERR_INVALID_INPUT', 'ERR_NOT_FOUND', 'ERR_NOT_FOUND'])
  })

  test('refuses a name that passes for another, and a permission that no role can hold', async ({ create, change }) => {
    const [support, other] = [await create('Help desk', []), await create('Other', [])]
    for (const name of ['Owner', 'VIEWER', 'ｏwner', '\u043Ewner', 'own\u200Ber', 'help-desk', 'HeIp  desk']) {
      expect([name, await outcomeOf(create(name, [])), await change(other, { name })]).toEqual([name, 'ERR_CONFLICT', 'ERR_CONFLICT'])
    }
    expect(await change(support, { name: 'Help Desk' })).toBe('ok')
    expect((await create('\u202Erenwo', [])).name).toBe('renwo')
    for (const form of [{ name: ' ' }, { name: 'a\nb' }, { permissions: ['deployment.admin'] }, { permissions: READ }]) {
      expect(await change(other, form as Partial<RoleForm>)).toBe('ERR_INVALID_INPUT')
    }
  })

  test(`keeps at most ${MAX_OWN_ROLES}`, async ({ create }) => {
    for (let count = 0; count < MAX_OWN_ROLES; count++) await create(`Role ${count}`, [])
    expect(await outcomeOf(create('One more', []))).toBe('ERR_LIMIT')
  })

  test('logs each change once, with the name that the role had then', async ({ owner, workspaceId, create, change, remove, give }) => {
    const role = await create('Support', [READ])
    const bob = await addMember(store(), owner, role.id)
    for (let count = 0; count < 2; count++) await change(role, { name: 'Desk', permissions: [READ, WRITE] })
    await give(bob, 'viewer')
    await remove(role)

    const [first, second] = [{ roleName: 'Support', permissions: READ }, { roleName: 'Desk', permissions: `${READ} ${WRITE}` }]
    expect(await readLog(store(), workspaceId, /^role|^member|^invitation.created/)).toMatchObject([
      { action: 'role.created', target: { kind: 'role', id: role.id }, after: first },
      { action: 'invitation.created', after: { role: role.id, roleName: 'Support' } },
      { action: 'member.added', after: { role: role.id, roleName: 'Support' } },
      { action: 'role.changed', before: first, after: second },
      { action: 'member.role_changed', before: { role: role.id, roleName: 'Desk' }, after: { role: 'viewer' } },
      { action: 'role.deleted', before: second },
    ])
  })
}
