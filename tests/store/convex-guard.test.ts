// Convex's `requireCan` and `listAllowed` on the stand-in's database, with the claim that the broker writes.
import fc from 'fast-check'
import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest'
import { listAllowed, matchesCondition, requireCan } from '../../convex/lib'
import { loadAllShares } from '../../server/auth/records/member-shares'
import { toStanding } from '../../server/auth/session/membership'
import { MAX_RECORD_CLAIM_BYTES, writeRecordClaim } from '../../server/auth/tokens/record-claim'
import { installAccess } from '../../shared/access'
import { can } from '../../shared/access/can'
import { findKind } from '../../shared/access/kinds'
import { askAbout } from '../../shared/access/records'
import { listWorkspacePermissions } from '../../shared/access/roles'
import { definePolicy } from '../../shared/policies'
import { registerPolicy } from '../../shared/policies/installed'
import { scopeToRequest } from '../../shared/policies/scoped-session'
import { addErrorReporter } from '../../shared/report'
import { MAX_SHARES_LISTED } from '../../shared/sharing'
import { addMember, join, signUp, withKey } from '../../testing/store/context'
import probeAccess from '../fixtures/probe/gatehouse.access'
import { startConvexStandIn } from '../stand-ins/convex'
import { condition, ROWS } from '../support/random-conditions'
import { READ, useFilter, usePolicy, WRITE } from '../support/records'
import { createStore } from './open'

const [ISSUER, PROVIDER] = ['https://site.test', 'https://provider.test']
const [OK, FORBIDDEN, NOT_FOUND] = ['ok', 'ERR_FORBIDDEN', 'ERR_NOT_FOUND']

let convex, store, reports
vi.mock('../../server/auth/stores/selected', () => ({ useWorkspaceStore: async () => store }))
vi.mock('../../server/auth/cache/membership-cache', () => ({ createMembershipCache: () => (_key, read) => read() }))

beforeAll(async () => {
  convex = await startConvexStandIn()
  store = await createStore('convex', convex.env)
  vi.stubEnv('GATEHOUSE_ISSUER', ISSUER)
  vi.stubEnv('GATEHOUSE_TRUSTED_PROVIDER', 'conformance')
  vi.stubEnv('GATEHOUSE_TRUSTED_PROVIDER_ISSUER', PROVIDER)
})
afterAll(() => convex.close())
beforeEach(() => {
  installAccess(probeAccess)
  reports = []
  return addErrorReporter(report => reports.push(report))
})

async function sessionOf({ userId, actor: { keyId }, scopes }, workspaceId) {
  const credential = { provider: 'test', providerUserId: userId, ...keyId && { apiKey: { id: keyId, scopes } } }
  const session = await scopeToRequest(toStanding(await store.resolveMember({ userId, workspaceId }), credential), { timeMs: 0 })
  await loadAllShares(session, findKind('doc'))
  return session
}

function identityOf(session) {
  const permissions = listWorkspacePermissions().filter(permission => can(session, permission).allowed)
  const { user, workspace, apiKey } = session
  return { issuer: ISSUER, subject: user.id, workspace_id: workspace.id, permissions, key_id: apiKey?.id, records: writeRecordClaim(session) }
}

/** Gives what `run` does, or the code of its refusal. */
async function callAs(identity, run) {
  let outcome
  await convex.backend.run(async ({ db }) => {
    outcome = await run({ db, auth: { getUserIdentity: async () => identity } }).catch(error => error.data?.code ?? Promise.reject(error))
  })
  return outcome
}

const ask = (identity, permission, row) => callAs(identity, ctx => requireCan(ctx, permission, 'doc', row).then(() => OK))
const list = (identity, permission, rows, options) => callAs(identity, ctx => listAllowed(ctx, permission, 'doc', () => rows, options))
const keyOf = async (person, workspaceId, scopes) => ({ ...await withKey(store, person, workspaceId, scopes), scopes })

describe('for random rows, roles, shares, groups, conditions and opaque checks', () => {
  const rowCount = 40
  const share = fc.record({
    on: fc.oneof(
      { weight: 6, arbitrary: fc.tuple(fc.constant('doc'), fc.nat(rowCount).map(String), fc.constantFrom('reader', 'manager', 'withdrawn')) },
      { weight: 1, arbitrary: fc.tuple(fc.constant('project'), fc.constantFrom('p1', 'p2'), fc.constantFrom('reader', 'writer')) },
    ),
    to: fc.nat(6),
  })
  const graph = fc.record({
    places: fc.array(fc.tuple(fc.nat(1), fc.nat(4)), { minLength: 3, maxLength: 6 }),
    shares: fc.uniqueArray(share, { minLength: 30, maxLength: 50, selector: ({ on: [kind, id], to }) => `${kind} ${id} ${to}` }),
  })
  const policy = fc.record({
    permissions: fc.constantFrom(undefined, undefined, [READ], [WRITE]),
    exemptRole: fc.constantFrom(null, null, 'owner', 'guest'),
    test: fc.oneof({ weight: 20, arbitrary: condition }, { weight: 1, arbitrary: fc.constantFrom(true, false, { missing: { $ne: 1 } }) }),
    isOpaque: fc.nat(5).map(value => value === 0),
  })

  function register({ permissions, exemptRole, test, isOpaque }, at) {
    const where = ({ session }) => session.role === exemptRole || test
    function check({ resource: { attributes }, allow, deny }) {
      return (typeof test === 'boolean' ? test : matchesCondition(test, attributes)) ? allow() : deny()
    }
    return registerPolicy(definePolicy({ id: `rule-${at}`, kind: 'doc', permissions, ...isOpaque ? { check } : { where } }))
  }

  async function build({ places, shares }) {
    const owner = await signUp(store)
    const { actor, workspaceId } = owner
    const ownRole = await store.createOwnRole({ actor, workspaceId, name: 'Scribe', permissions: [WRITE] })
    const people = [owner]
    for (const role of ['editor', 'viewer', 'guest', ownRole.id]) people.push(await addMember(store, owner, role))
    const groups = [await store.createGroup({ actor, workspaceId, name: 'One' }), await store.createGroup({ actor, workspaceId, name: 'Two' })]
    for (const [group, person] of places) await store.addToGroup({ actor, workspaceId, groupId: groups[group].id, userId: people[person].userId })

    const members = (await convex.readTable('workspace_members')).filter(member => member.workspace_id === workspaceId)
    await seedShares(workspaceId, shares.map(({ on: [kind, recordId, role], to }) => ({
      kind,
      record_id: recordId,
      role,
      ...to < 5 ? { grantee_id: members[to]._id } : { grantee_id: groups[to - 5].id, grantee_type: 'group' },
    })))
    const callers = [...people, await keyOf(people[1], workspaceId, [READ]), await keyOf(owner, workspaceId, [WRITE])]
    const rows = ROWS.slice(0, rowCount).map(row => ({ ...row, workspaceId: row.workspaceId === 'w1' ? workspaceId : row.workspaceId }))
    return { rows, sessions: await Promise.all(callers.map(caller => sessionOf(caller, workspaceId))) }
  }

  it('Convex never allows more than can(), and allows the same where no policy is opaque', async () => {
    const worlds = []
    for (const sampled of fc.sample(graph, { seed: 14, numRuns: 3, unbiased: true })) worlds.push(await build(sampled))
    const question = fc.record({
      world: fc.nat(worlds.length - 1),
      caller: fc.nat(6),
      permission: fc.constantFrom(READ, WRITE),
      policies: fc.array(policy, { maxLength: 2 }),
      singles: fc.array(fc.nat(rowCount - 1), { minLength: 3, maxLength: 3 }),
    })
    const seen = { counts: new Set(), opaqueAllowances: 0, singleAllowances: 0 }

    await fc.assert(fc.asyncProperty(question, async ({ world, caller, permission, policies, singles }) => {
      const { rows, sessions: { [caller]: session } } = worlds[world]
      const disposers = policies.map(register)
      const [identity, allowed] = [identityOf(session), rows.filter(row => can(session, permission, askAbout('doc', row)).allowed)]
      disposers.forEach(dispose => dispose())
      const isOpaque = policies.some(({ isOpaque, permissions }) => isOpaque && (permissions?.includes(permission) ?? true))
      const expected = isOpaque ? [] : allowed

      let where
      const listed = await callAs(identity, ctx => listAllowed(ctx, permission, 'doc', given => (where = given) && rows))
      expect(listed === FORBIDDEN ? [] : listed).toEqual(expected)
      if (isOpaque) expect(listed).toBe(FORBIDDEN)
      if (expected.length > 0) expect(rows.filter(row => matchesCondition(where, row))).toEqual(expected)
      for (const row of singles.map(at => rows[at])) {
        expect(await ask(identity, permission, row) === OK).toBe(expected.includes(row))
        seen.singleAllowances += expected.includes(row)
      }
      seen.counts.add(expected.length)
      seen.opaqueAllowances += isOpaque && allowed.length > 0
    }), { seed: 14, numRuns: Number(process.env.PROPERTY_RUNS ?? 600), unbiased: true })

    // Or it could pass by denying everything.
    expect(seen.counts.size).toBeGreaterThan(10)
    expect(Math.min(seen.opaqueAllowances, seen.singleAllowances)).toBeGreaterThan(10)
  })
})

function seedShares(workspaceId, shares) {
  return convex.backend.run(async ({ db }) => {
    for (const share of shares) await db.insert('record_shares', { workspace_id: workspaceId, grantee_type: 'member', created_at: 0, ...share })
  })
}

describe('in one workspace', () => {
  let owner, by, open, secret
  beforeEach(async () => {
    owner = await signUp(store)
    by = { actor: owner.actor, workspaceId: owner.workspaceId }
    open = { id: 'open', workspaceId: owner.workspaceId, projectId: 'p1', authorId: owner.userId }
    secret = { ...open, id: 'secret', restricted: true }
  })

  const tokenOf = async person => identityOf(await sessionOf(person, owner.workspaceId))
  const providerTokenOf = ({ account }, claims) => ({ ...claims, issuer: PROVIDER, subject: account.providerUserId })
  const project = { kind: 'project', row: { id: 'p1' } }
  const shareProject = grantee => store.setShare({ ...by, record: project, role: 'writer', ...grantee })

  /** Whether each of the two functions lets the token write `row`. */
  async function reaches(identity, row) {
    const listed = await list(identity, WRITE, [row], { workspaceId: owner.workspaceId })
    return [await ask(identity, WRITE, row) === OK, Array.isArray(listed) && listed.length === 1]
  }

  describe.each(['our', 'a provider\'s'])('%s token loses a record at once', (whose) => {
    async function expectLoss(person, row, lose) {
      installAccess({ ...probeAccess, resources: { ...probeAccess.resources, doc: { ...probeAccess.resources.doc, providerTokens: [WRITE] } } })
      const identity = whose === 'our' ? await tokenOf(person) : providerTokenOf(person)
      expect(await reaches(identity, row)).toEqual([true, true])
      await lose()
      expect(await reaches(identity, row)).toEqual([false, false])
    }

    it.each([
      ['unsharing', ({ userId }) => store.removeShare({ ...by, record: project, userId })],
      ['a lesser share', ({ userId }) => shareProject({ userId, role: 'reader' })],
      ['dropping the shares', () => store.dropShares({ ...by, kind: 'project', recordId: 'p1' })],
      ['a move to another parent', () => secret.projectId = 'p2'],
      ['removal', ({ userId }) => store.removeMember({ ...by, userId })],
      ['leaving and rejoining', async (guest) => {
        await store.removeMember({ ...by, actor: guest.actor, userId: guest.userId })
        await join(store, owner, guest, 'guest')
      }],
      ['suspension', ({ userId }) => store.suspendUser({ actor: { operator: true }, userId })],
      ['deleting the workspace', () => store.deleteWorkspace(by)],
    ])('on %s', async (_name, lose) => {
      const guest = await addMember(store, owner, 'guest')
      await shareProject({ userId: guest.userId })
      await expectLoss(guest, secret, () => lose(guest))
    })

    it.each(['removeFromGroup', 'deleteGroup'])('on %s', async (method) => {
      const { userId, ...guest } = await addMember(store, owner, 'guest')
      const { id: groupId } = await store.createGroup({ ...by, name: 'Design' })
      await store.addToGroup({ ...by, groupId, userId })
      await shareProject({ groupId })
      await expectLoss({ ...guest, userId }, secret, () => store[method]({ ...by, groupId, userId }))
    })

    it.each([
      ['restricting', () => open.restricted = true],
      ['demotion', ({ userId }) => store.changeRole({ ...by, userId, role: 'viewer' })],
      ['an edit to the role', (_person, roleId) => store.changeOwnRole({ ...by, roleId, name: 'Scribe', permissions: [READ] })],
    ])('on %s', async (_name, lose) => {
      const { id: roleId } = await store.createOwnRole({ ...by, name: 'Scribe', permissions: [READ, WRITE] })
      const scribe = await addMember(store, owner, roleId)
      await expectLoss(scribe, open, () => lose(scribe, roleId))
    })
  })

  it('ends a key\'s token with the key', async () => {
    const key = await keyOf(owner, owner.workspaceId, [WRITE])
    const identity = await tokenOf(key)
    expect(await reaches(identity, open)).toEqual([true, true])
    await store.revokeApiKey({ ...by, keyId: key.actor.keyId })
    expect(await ask(identity, WRITE, open)).toBe('ERR_UNAUTHENTICATED')
    expect(await list(identity, WRITE, [open])).toBe('ERR_UNAUTHENTICATED')
  })

  it('takes from a demoted owner what a policy leaves to owners, and keeps what no filter has a say in', async () => {
    usePolicy({ permissions: [WRITE], where: ({ session }) => session.role === 'owner' || { authorId: session.user.id } })
    const second = await addMember(store, owner, 'owner')
    const identity = await tokenOf(second)
    expect(await reaches(identity, open)).toEqual([true, true])
    await store.changeRole({ ...by, userId: second.userId, role: 'editor' })
    expect([await reaches(identity, open), await ask(identity, READ, open)]).toEqual([[false, false], OK])
  })

  it.each([['Former', [READ, WRITE]], ['Senior', [WRITE]]])('takes what a filter left to a role that became %s with %j', async (name, permissions) => {
    const { id: roleId } = await store.createOwnRole({ ...by, name: 'Senior', permissions: [READ, WRITE] })
    useFilter((decision, { session: { ownRole } }) => ({ ...decision, allowed: ownRole.name === 'Senior' && ownRole.permissions.includes(READ) }))
    const identity = await tokenOf(await addMember(store, owner, roleId))
    expect(await reaches(identity, open)).toEqual([true, true])
    await store.changeOwnRole({ ...by, roleId, name, permissions })
    expect(await reaches(identity, open)).toEqual([false, false])
  })

  it('answers alike for no row, a row of no workspace and one of another, and asks for a sign-in first', async () => {
    const other = await signUp(store)
    await join(store, other, owner, 'owner')
    const identity = await tokenOf(owner)
    const rows = [null, undefined, { id: 'open' }, { ...open, workspaceId: null }, { ...open, workspaceId: other.workspaceId }]
    for (const row of rows) expect([await ask(identity, READ, row), await ask(null, READ, row)]).toEqual([NOT_FOUND, 'ERR_UNAUTHENTICATED'])
    expect(await list(identity, READ, [open], other)).toBe(FORBIDDEN)
    expect(await ask(providerTokenOf(other), READ, open)).toBe(NOT_FOUND)
  })

  it('keeps a share from answering for the workspace, whatever a function passes on as its args', async () => {
    const guest = await addMember(store, owner, 'guest')
    await shareProject({ userId: guest.userId })
    const pass = async (person, args) => callAs(await tokenOf(person), ctx => requireCan(ctx, WRITE, args).then(() => OK))
    expect([await pass(guest), await pass(guest, open), await pass(guest, { kind: 'doc', row: open })]).toEqual([FORBIDDEN, FORBIDDEN, 'ERR_INVALID_INPUT'])
    expect([await pass(owner, { ...open, kind: 'invoice', row: 3 }), await pass(owner, { ...secret, kind: 'doc' })]).toEqual([OK, 'ERR_INVALID_INPUT'])
  })

  it('refuses a token with no claim, or one of another version, and a provider\'s token whatever it claims', async () => {
    const identity = await tokenOf(owner)
    const newer = JSON.stringify({ ...JSON.parse(identity.records), version: 2 })
    for (const refused of [{ ...identity, records: undefined }, { ...identity, records: newer }, providerTokenOf(owner, identity)]) {
      expect([await ask(refused, READ, open), await list(refused, READ, [open], owner)]).toEqual([FORBIDDEN, FORBIDDEN])
      expect(await callAs(refused, ctx => requireCan(ctx, READ, owner))).toMatchObject({ role: 'owner' })
    }
  })

  it('reads version 1 of the claim as it was first written', async () => {
    usePolicy({ permissions: [READ], where: () => ({ id: { $ne: 'hidden' } }) })
    const rule = { kind: 'doc', where: [{ id: { $ne: 'hidden' } }], isForRole: true, permissions: [READ] }
    const identity = { ...await tokenOf(owner), records: JSON.stringify({ version: 1, role: 'owner', rules: [rule] }) }
    expect(await list(identity, READ, [open, { ...open, id: 'hidden' }])).toEqual([open])
    expect(JSON.parse((await tokenOf(owner)).records).rules).toContainEqual(rule)
  })

  it('leaves a condition that is too long out of the token, says so, and refuses its list', async () => {
    usePolicy({ permissions: [WRITE], where: () => ({ id: { $nin: Array.from({ length: 400 }, (_, at) => `"ü${at}`) } }) })
    const identity = await tokenOf(owner)
    expect(Buffer.byteLength(JSON.stringify(identity.records))).toBeLessThan(MAX_RECORD_CLAIM_BYTES)
    expect(reports.map(({ message }) => message)).toEqual(['A token has no room for the conditions on doc, so Convex denies workspace.write.'])
    expect([await list(identity, WRITE, [open]), await list(identity, READ, [open])]).toEqual([FORBIDDEN, [open]])
  })

  it('reads a query only until the limit, takes _id for a missing id, and refuses a bad call', async () => {
    const identity = await tokenOf(owner)
    await store.shareWithCreator({ ...by, kind: 'doc', recordId: 'native', role: 'reader' })
    const native = { ...secret, id: undefined, _id: 'native' }
    async function* query() {
      yield* [secret, native, secret, open]
      throw new Error('It was read too far.')
    }
    expect(await list(identity, READ, query(), { limit: 2 })).toEqual([native, open])
    for (const limit of [0, -1, 1.5]) expect(await list(identity, READ, [open], { limit })).toBe('ERR_INVALID_INPUT')
    expect(await list(identity, READ, [{ workspaceId: owner.workspaceId }])).toBe('ERR_INTERNAL')
    expect(await callAs(identity, ctx => requireCan(ctx, READ, 'dco', open))).toBe('ERR_INVALID_INPUT')
    for (const permission of [undefined, 'deployment.admin']) expect(await ask(identity, permission, open)).toBe(FORBIDDEN)
  })

  // Last, since the stand-in reads a whole table for each query.
  it('lists for someone with 20,000 shares, and past that refuses the list and still opens a record', async () => {
    const guest = await addMember(store, owner, 'guest')
    const identity = await tokenOf(guest)
    const [memberId] = (await store.readMemberShares({ ...by, userId: guest.userId, kind: 'doc' })).granteeIds
    const shares = Array.from({ length: MAX_SHARES_LISTED }, (_, at) => ({ kind: 'doc', record_id: `d${at}`, role: 'reader', grantee_id: memberId }))
    for (const half of [shares.slice(0, 10_000), shares.slice(10_000)]) await seedShares(owner.workspaceId, half)
    const last = { ...secret, id: shares.at(-1).record_id }
    expect(await list(identity, READ, [secret, last])).toEqual([last])
    await seedShares(owner.workspaceId, [{ ...shares[0], kind: 'project' }])
    expect([await list(identity, READ, [last]), await ask(identity, READ, last)]).toEqual(['ERR_LIMIT', OK])
  })
})
