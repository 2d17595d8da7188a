import fc from 'fast-check'
import { expect, it, onTestFinished } from 'vitest'
import { installAccess } from '../../shared/access'
import { join, outcomeOf, signUp, withKey } from '../../testing/store/context'
import probeAccess from '../fixtures/probe/gatehouse.access'
import { STORE_OPENERS } from './open'
import { createSharingModel, MANAGE, READ, SHARE_ROLES, WRITE } from './sharing-model'

const WEIGHTS = {
  join: 4, changeRole: 4, removeMember: 2, createOwnRole: 2, changeOwnRole: 3, deleteOwnRole: 2,
  createGroup: 2, deleteGroup: 1, addToGroup: 6, removeFromGroup: 3, setShare: 14, removeShare: 5, dropShares: 1, sweepShares: 2,
}
const KEY_SCOPES = [READ, MANAGE]
const NO_SUCH_ROLE = `own~${'0'.repeat(32)}`
const RECORDS = [
  { kind: 'project', row: { id: 'p' } },
  { kind: 'doc', row: { id: 'open' } },
  { kind: 'doc', row: { id: 'secret', restricted: true, projectId: 'p' } },
]

const step = fc.noBias(fc.record({
  name: fc.oneof(...Object.entries(WEIGHTS).map(([name, weight]) => ({ weight, arbitrary: fc.constant(name) }))),
  // Mostly the owner acts, or little would ever happen.
  actor: fc.constantFrom(...[0, 0, 0, 1, 1, 2, 3].map(user => ({ user })), { user: 0, scopes: KEY_SCOPES }),
  user: fc.integer({ min: 1, max: 3 }),
  role: fc.constantFrom('editor', 'recruiter', 'guest', 'Lead', 'Support'),
  ownRole: fc.constantFrom('Lead', 'Support'),
  permissions: fc.subarray([READ, WRITE, MANAGE]),
  group: fc.constantFrom('Art', 'Ops'),
  grantee: fc.constantFrom(0, 1, 2, 3, 'Art', 'Ops'),
  record: fc.constantFrom(...RECORDS),
  rank: fc.nat(1),
})).map(one => ({ ...one, shareRole: Object.keys(SHARE_ROLES[one.record.kind])[one.rank] }))

const OPENING = [
  ...[1, 2, 3].map(user => ({ name: 'join', user, role: 'guest' })),
  { name: 'createOwnRole', ownRole: 'Lead', permissions: [READ, MANAGE] },
  { name: 'changeRole', user: 1, role: 'Lead' },
  { name: 'createGroup', group: 'Art' },
  { name: 'addToGroup', group: 'Art', user: 2 },
].map(one => ({ actor: { user: 0 }, ...one }))

/** `ids` has the store's id for each name. A deleted group or role keeps its own, so that stale ids are tried too. */
async function runInStore(store, people, key, ids, one) {
  const { name, actor, user, role, ownRole, group, grantee, record } = one
  const [owner] = people
  if (name === 'join') return join(store, owner, people[user], /^[a-z]/.test(role) ? role : 'guest')

  const groupId = ids.get(name.endsWith('Share') ? grantee : group) ?? 'none'
  const input = name.endsWith('Share')
    ? { record, role: one.shareRole, ...typeof grantee === 'number' ? { userId: people[grantee].userId } : { groupId } }
    : {
        name: name.endsWith('Group') ? group : ownRole,
        userId: people[user]?.userId,
        role: /^[a-z]/.test(role) ? role : ids.get(role) ?? NO_SUCH_ROLE,
        roleId: ids.get(ownRole) ?? NO_SUCH_ROLE,
        ...{ groupId, permissions: one.permissions, kind: record?.kind, recordId: record?.row.id },
      }
  const result = await store[name]({ actor: (actor.scopes ? key : people[actor.user]).actor, workspaceId: owner.workspaceId, ...input })
  if (name.startsWith('create')) ids.set(result.name, result.id)
}

async function expectSameAccess(store, model, { userId }, user, workspaceId) {
  const [standing, ...answers] = await Promise.all([
    store.resolveMember({ userId, workspaceId }),
    ...['doc', 'project'].map(kind => store.readMemberShares({ userId, workspaceId, kind })),
  ])
  const role = model.roles.get(user)
  expect([standing.ownRole?.name ?? standing.role, standing.ownRole?.permissions]).toEqual([role, model.ownRoles.get(role)])
  const held = answers.flatMap(({ batches }) => batches).flatMap(batch => batch.recordIds.split('\n').map(id => `${id} ${batch.role}`))
  expect(held.sort()).toEqual(model.sharesOf(user).map(share => `${share.id} ${share.role}`).sort())
}

it.each(STORE_OPENERS)('%s agrees with the model of shares, groups and own roles after each random operation', async (name, open) => {
  installAccess(probeAccess)
  const { store, close } = await open()
  onTestFinished(close)
  const seen = new Set()
  // The rules are the same code on every store, so the quickest explores them.
  const isThorough = name === 'SQLite'

  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 60, maxLength: 60 }), async (steps) => {
    const [model, ids] = [createSharingModel(), new Map()]
    const people = await Promise.all([0, 1, 2, 3].map(() => signUp(store)))
    const { workspaceId } = people[0]
    const key = await withKey(store, people[0], workspaceId, KEY_SCOPES)

    for (const one of [...OPENING, ...steps]) {
      const outcome = await outcomeOf(runInStore(store, people, key, ids, one))
      expect([one, outcome]).toEqual([one, model.apply(one)])
      seen.add(`${one.name}: ${outcome}`)
      if (outcome === 'ok') await Promise.all(people.map((person, user) => expectSameAccess(store, model, person, user, workspaceId)))
    }
  }), { seed: 5, numRuns: isThorough ? 16 : 2, endOnFailure: true })

  // The run is worth something only if each operation was both done and, where it can be, refused.
  const refusable = Object.keys(WEIGHTS).filter(each => !['join', 'dropShares', 'sweepShares'].includes(each))
  const expected = [...Object.keys(WEIGHTS).map(each => `${each}: ok`), ...refusable.map(each => `${each}: ERR_FORBIDDEN`)]
  if (isThorough) expect([...seen]).toEqual(expect.arrayContaining([...expected, 'deleteOwnRole: ERR_CONFLICT']))
}, 600_000)
