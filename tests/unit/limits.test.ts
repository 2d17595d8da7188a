import { randomUUID } from 'node:crypto'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { convexWriter } from '../../convex/lib/port'
import { runMutation } from '../../domain/operation-set'
import { workspaceOperations } from '../../domain/operations'
import { replaceSearchTerms } from '../../domain/search-terms'
import * as tables from '../../domain/tables'
import { connectToSqlite } from '../../server/auth/stores/sqlite/store'
import { sqlitePort } from '../../server/auth/stores/sqlite/port'
import { addMember, DAY_MS, invite, outcomeOf, signUp } from '../../testing/store/context'
import { STORE_OPENERS } from '../store/open'

/** Opens a store, with a way to write rows in bulk behind its back. */
async function openSeedable(open) {
  const { store, settings, convex, port, close } = await open()
  onTestFinished(close)
  const seed = fill => convex ? convex.backend.run(ctx => fill(convexWriter(ctx.db))) : port.write(fill)
  return { store, seed, settings, owner: await signUp(store) }
}

async function seedMembers(db, workspaceId, count) {
  for (let at = 0; at < count; at++) {
    const user = await db.insert(tables.users, { email: null, display_name: null, last_workspace_id: null, suspended_at: null, deactivated_at: null, invitation_epoch: 0, created_at: at })
    await db.insert(tables.members, { workspace_id: workspaceId, user_id: user.id, role: 'viewer', created_at: at })
  }
}

describe.each(STORE_OPENERS)('limits on %s', (_name, open) => {
  it('allows a user 1,000 workspaces, by creating or by joining', async () => {
    const { store, seed, owner } = await openSeedable(open)
    await seed(async (db) => {
      for (let at = 0; at < 998; at++) {
        const { id } = await db.insert(tables.workspaces, { name: 'Seeded', owner_user_id: owner.userId, policies: '{}', own_roles: '[]', deleted_at: null, created_at: at })
        await db.insert(tables.members, { workspace_id: id, user_id: owner.userId, role: 'owner', created_at: at })
      }
    })
    const create = () => outcomeOf(store.createWorkspace({ actor: owner.actor, name: 'One more' }))
    expect([await create(), await create()]).toEqual(['ok', 'ERR_LIMIT'])
    expect(await store.listUserWorkspaces(owner.userId)).toHaveLength(1000)

    const bob = await signUp(store)
    const accept = { account: owner.account, tokenHash: (await invite(store, bob, bob.workspaceId)).tokenHash }
    expect(await outcomeOf(store.acceptInvitation(accept))).toBe('ERR_LIMIT')
    await store.deleteWorkspace({ actor: owner.actor, workspaceId: owner.workspaceId })
    expect(await outcomeOf(store.acceptInvitation(accept))).toBe('ok')
  })

  it('allows a workspace 1,000 pending invitations, not counting expired ones', async () => {
    const { store, seed, owner } = await openSeedable(open)
    await seed(async (db) => {
      for (let at = 0; at < 1000; at++) {
        const terms = { email: null, role: 'viewer', token_hash: randomUUID(), expires_at: at === 500 ? 1 : Date.now() + DAY_MS }
        await db.insert(tables.invitations, { workspace_id: owner.workspaceId, sender_user_id: owner.userId, sender_epoch: 0, departure_count: 0, created_at: at, ...terms })
      }
    })
    const send = () => outcomeOf(invite(store, owner, owner.workspaceId))
    expect([await send(), await send()]).toEqual(['ok', 'ERR_LIMIT'])
  })

  it('purges a large workspace in batches', async () => {
    const { store, seed, owner: { actor, workspaceId } } = await openSeedable(open)
    await seed(db => seedMembers(db, workspaceId, 1100))
    await store.deleteWorkspace({ actor, workspaceId })
    const purge = async () => (await store.purgeWorkspace(workspaceId)).isDone
    expect([await purge(), await purge(), await purge()]).toEqual([false, false, true])
    expect((await store.listMembers({ workspaceId })).items).toEqual([])
  })
})

it.each(['changeOwnRole', 'removeMember'])('lets no flood of invitations push %s past the reads that Convex allows', async (operation) => {
  const { store, seed, owner } = await openSeedable(STORE_OPENERS[0][1])
  const inWorkspace = { actor: owner.actor, workspaceId: owner.workspaceId }
  const { id: role } = await store.createOwnRole({ ...inWorkspace, name: 'People', permissions: ['users.manage'] })
  const { userId } = await addMember(store, owner, role)
  await seed(async (db) => {
    const sent = { workspace_id: owner.workspaceId, sender_user_id: userId, sender_epoch: 0, departure_count: 0, email: null, role }
    for (let at = 0; at < 1000; at++) await db.insert(tables.invitations, { ...sent, token_hash: randomUUID(), expires_at: 1, created_at: at })

    const counted = { ...db, get: vi.fn(db.get), list: vi.fn(db.list) }
    await runMutation(workspaceOperations.mutations[operation], counted, { ...inWorkspace, userId, roleId: role, permissions: [] })
    expect(counted.get.mock.calls.length + counted.list.mock.calls.length).toBeLessThan(100)
  })
  expect((await store.listInvitations(inWorkspace)).items).toEqual([])
})

it('searches 5,000 members, and a small workspace beside them, in a bounded number of reads', async () => {
  const { store, seed, owner: { workspaceId } } = await openSeedable(STORE_OPENERS[0][1])
  await seed(async (db) => {
    await seedMembers(db, workspaceId, 5000)
    const rows = await db.list(tables.members.index.by_workspace, { equal: [workspaceId] }, 5001)
    for (const [at, { user_id: userId }] of rows.entries()) {
      const profile = { email: null, display_name: `Ann No${at}` }
      await db.patch(tables.users, userId, profile)
      await replaceSearchTerms(db, userId, profile)
    }
  })
  const newcomer = await signUp(store, { displayName: 'Ann Zed' })

  async function find(search, where = workspaceId) {
    return seed(async (db) => {
      const counted = { ...db, get: vi.fn(db.get), list: vi.fn(db.list) }
      const { items, isComplete } = await workspaceOperations.queries.searchMembers(counted, { workspaceId: where, search })
      expect(counted.get.mock.calls.length + counted.list.mock.calls.length).toBeLessThan(700)
      return [items.length === 1 ? items[0].displayName : items.length, isComplete]
    })
  }
  expect(await find('no4999')).toEqual(['Ann No4999', true])
  expect([await find('ann'), await find('no49'), await find(''), await find('zed')]).toEqual([[20, false], [20, false], [20, false], [0, true]])
  expect(await find('ann', newcomer.workspaceId)).toEqual(['Ann Zed', true])
})

it('finds any page of 10,000 members by one index seek, with no sort and no skipping', async () => {
  const { seed, settings, owner: { workspaceId } } = await openSeedable(STORE_OPENERS[0][1])
  const database = await connectToSqlite(settings)
  await seed(db => seedMembers(db, workspaceId, 10_000))
  const plans = []
  const db = sqlitePort({
    statement(sql) {
      plans.push(database.connection.prepare(`EXPLAIN QUERY PLAN ${sql}`).all().map(({ detail }) => detail))
      return database.statement(sql)
    },
  })
  const page = cursor => db.page(tables.members.index.by_workspace, { equal: [workspaceId] }, { cursor, limit: 50 })
  expect((await page((await page(null)).cursor)).items).toHaveLength(50)
  expect(plans).toEqual([
    ['SEARCH workspace_members USING INDEX workspace_members_by_workspace (workspace_id=?)'],
    ['SEARCH workspace_members USING INDEX workspace_members_by_workspace (workspace_id=? AND rowid>?)'],
  ])
})
