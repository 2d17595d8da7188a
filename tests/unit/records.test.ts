import { inspect } from 'node:util'
import { PgDialect, integer, pgTable, smallint } from 'drizzle-orm/pg-core'
import fc from 'fast-check'
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { z } from 'zod'
import { toDrizzle } from '../../drizzle'
import { loadAllShares, loadSharesOn } from '../../server/auth/records/member-shares'
import { defineAccess, installAccess } from '../../shared/access'
import { conditionFor, findRestrictions } from '../../shared/access/any-record'
import { can } from '../../shared/access/can'
import { NEVER } from '../../shared/access/conditions'
import { inspectAccess } from '../../shared/access/inspect'
import { findKind } from '../../shared/access/kinds'
import { askAbout } from '../../shared/access/records'
import { attachShares } from '../../shared/access/request-scope'
import { useHooks } from '../../shared/hooks'
import { definePolicy } from '../../shared/policies'
import { registerPolicy, wasUnchecked } from '../../shared/policies/registry'
import { scopeToRequest } from '../../shared/policies/scoped-session'
import { addErrorReporter } from '../../shared/report'
import { testPolicy } from '../../testing/policy'
import { buildApiKeySession, buildSession } from '../../testing/sessions'

const store = vi.hoisted(() => ({}))
vi.mock('../../server/auth/stores/registry', () => ({ useWorkspaceStore: async () => store }))

const [READ, WRITE] = ['workspace.read', 'workspace.write']
const roles = { reader: [READ], writer: [READ, WRITE] }
const ROW = Object.freeze({ id: 'd1', workspaceId: 'w1', projectId: 'p1', authorId: 'u1', status: 'open' })

let reports, stopReporting
beforeEach(() => {
  installAccess(defineAccess({ roles: { guest: [] }, resources: { project: { roles }, doc: { roles, parents: { project: 'projectId' } } } }))
  reports = []
  stopReporting = addErrorReporter(report => reports.push(report))
})
afterEach(() => stopReporting())

const doc = fields => askAbout('doc', { ...ROW, ...fields })
const share = (kind, recordId, role, groupId = null) => ({ kind, recordId, role, groupId })
const scoped = (session, policies = {}) => scopeToRequest({ session, policies }, { timeMs: 0, credential: 'session' })
const addFilter = (filter, id) => useHooks().addFilter('auth.access:filter:decision', filter, { id })
const useFilter = (filter, id = 'plain') => onTestFinished(addFilter(filter, id))
const usePolicy = (policy, entries) => onTestFinished(registerPolicy(definePolicy({ id: 'rule', kind: 'doc', ...policy }), entries))
const restrictionsOf = (session, permission = READ) => findRestrictions(session, permission, findKind('doc'))
const whereOf = (session, permission = READ) => conditionFor(session, permission, findKind('doc'), restrictionsOf(session, permission))

function member(role, shares = [], overrides = {}) {
  const session = scoped(buildSession({ role, ...overrides }))
  for (const [kind, held] of Map.groupBy(shares, one => one.kind)) attachShares(session, kind, Map.groupBy(held, one => one.recordId))
  return session
}

describe('the four laws, on a record', () => {
  const question = fc.record({
    role: fc.constantFrom('owner', 'viewer', 'guest'),
    shares: fc.subarray([share('doc', 'd1', 'reader'), share('doc', 'd2', 'writer'), share('project', 'p1', 'writer', 'g1')]),
    permission: fc.constantFrom(READ, WRITE),
    row: fc.record({ workspaceId: fc.constantFrom('w1', 'w1', 'w2'), restricted: fc.boolean(), projectId: fc.constantFrom('p1', null) }),
  })
  const passes = decision => decision
  const denies = decision => ({ ...decision, allowed: false })
  const FAULTY = [
    () => true,
    async decision => decision,
    decision => ({ ...decision, resource: doc({ id: 'd2' }) }),
    decision => Object.assign(decision.resource, { id: 'd2' }) && decision,
    decision => Object.assign(decision.resource.attributes, { restricted: false }) && decision,
  ]
  const embellishes = decision => ({ ...decision, allowed: true, deniedBy: 'forged', extra: decision.resource.attributes })

  /** Hands `verify` the decision without filters, and the one with them. */
  function forAll(filterLists, verify) {
    fc.assert(fc.property(question, filterLists, ({ role, shares, permission, row }, filters) => {
      const ask = () => can(member(role, shares), permission, doc(row))
      const unfiltered = ask()
      const disposers = filters.map((filter, at) => addFilter(filter, `filter-${at}`))
      reports.length = 0
      const filtered = ask()
      disposers.forEach(dispose => dispose())
      verify(unfiltered, filtered, filters)
    }), { seed: 14, numRuns: 100 })
  }

  it('1: no filter can grant', () => {
    forAll(fc.array(fc.constantFrom(passes, denies, embellishes, ...FAULTY), { maxLength: 3 }), (unfiltered, filtered) => {
      if (!unfiltered.allowed) expect(filtered).toEqual(unfiltered)
    })
    usePolicy({ where: () => true })
    expect(can(member('guest'), READ, doc()).deniedBy).toBe('role')
  })

  it('2: a denial is final', () => {
    forAll(fc.shuffledSubarray([passes, denies, embellishes], { minLength: 3 }), (unfiltered, filtered, filters) => {
      expect(filtered).toMatchObject({ allowed: false, deniedBy: unfiltered.deniedBy ?? `filter-${filters.indexOf(denies)}` })
    })
  })

  it('3: a faulty filter denies, and is reported', () => {
    forAll(fc.tuple(fc.constantFrom(...FAULTY)), (unfiltered, filtered) => {
      expect([filtered.allowed, reports.length]).toEqual([false, Number(unfiltered.allowed)])
    })
  })

  it('4: a filter gives a verdict, and nothing else', () => {
    forAll(fc.constant([embellishes]), (unfiltered, filtered) => expect(filtered).toEqual(unfiltered))
  })
})

describe('granting', () => {
  it.each([
    ['editor', {}, [], true],
    ['viewer', {}, [], false],
    ['owner', { restricted: true }, [], false],
    ['owner', { restricted: 'false' }, [], false],
    ['editor', { restricted: 0 }, [], true],
    ['guest', { restricted: true }, [share('doc', 'd1', 'writer')], true],
    ['guest', { restricted: true }, [share('project', 'p1', 'writer', 'g1')], true],
    ['guest', { id: 7 }, [share('doc', '7', 'writer')], true],
    ['guest', {}, [share('doc', 'd1', 'reader')], false],
    ['guest', {}, [share('doc', 'd1', 'withdrawn')], false],
    ['guest', {}, [share('doc', 'p1', 'writer'), share('project', 'd1', 'writer')], false],
    ['guest', { projectId: null }, [share('project', 'null', 'writer')], false],
  ])('a %s on %j with the shares %j may write: %s', (role, fields, shares, allowed) => {
    expect(can(member(role, shares), WRITE, doc(fields)).allowed).toBe(allowed)
  })

  it('gives nothing for shares that were not loaded, or were loaded for someone else', () => {
    const holder = member('guest', [share('doc', 'd1', 'writer')])
    const others = [member('guest'), buildSession({ role: 'guest' }), JSON.parse(JSON.stringify(holder)), { ...holder, user: { id: 'u2' } }]
    expect(can(holder, READ, doc()).allowed).toBe(true)
    for (const session of others) expect([can(session, READ, doc()).deniedBy, whereOf(session)]).toEqual(['role', NEVER])
    expect(can({ ...holder, workspace: { id: 'w2' } }, READ, doc({ workspaceId: 'w2' })).deniedBy).toBe('role')
  })

  it('keeps a share to its record, and within a key\'s scopes', () => {
    const shares = [share('doc', 'd1', 'writer')]
    expect(can(member('guest', shares), READ).allowed).toBe(false)
    const key = member('guest', shares, { apiKey: { id: 'k1', scopes: [READ] } })
    expect([can(key, READ, doc()).allowed, can(key, WRITE, doc()).deniedBy, whereOf(key, WRITE)]).toEqual([true, 'scope', NEVER])
  })

  it.each([undefined, null, '', 1, ['w1'], 'w2'])('denies a row whose workspaceId is %j, shared or not', (workspaceId) => {
    const row = { ...ROW, workspaceId }
    for (const resource of [askAbout('doc', row), { kind: 'doc', ...row }, { kind: 'doc', attributes: row }]) {
      expect(can(member('owner', [share('doc', 'd1', 'writer')]), READ, resource).deniedBy).toBe('workspace')
    }
  })

  it('asks no workspaceId of a kind that is not declared', () => {
    expect(can(member('viewer'), READ, { kind: 'thread', id: 't1' }).allowed).toBe(true)
  })
})

describe('a row that server code passes', () => {
  it('may be spread into the resource, or be its attributes', () => {
    usePolicy({ where: () => ({ authorId: 'u1' }) })
    const { id, workspaceId, ...rest } = ROW
    const resources = [{ ...ROW }, { attributes: ROW }, { id, workspaceId, attributes: rest }, { id: '7', attributes: { ...ROW, id: 7 } }]
    for (const resource of resources) expect(can(member('viewer'), READ, { kind: 'doc', ...resource }).allowed).toBe(true)
  })

  it.each([{ id: 'mine' }, { projectId: 'mine' }, { workspaceId: 'w2' }, { authorId: 'u2' }])('is not overruled by %j in a column named attributes', (attributes) => {
    const session = member('guest', [share('doc', 'mine', 'reader'), share('project', 'mine', 'reader')])
    expect(can(session, READ, { kind: 'doc', ...ROW, attributes }).deniedBy).toBe('workspace')
  })

  it('is closed if either place says so, by a getter too', () => {
    const entity = Object.assign(Object.create({ restricted: true }), ROW)
    const resources = [
      { kind: 'doc', restricted: true, attributes: { ...ROW, restricted: false } },
      { kind: 'doc', restricted: false, attributes: { ...ROW, restricted: true } },
      { kind: 'doc', attributes: entity },
      Object.assign(Object.create(entity), ROW, { kind: 'doc' }),
    ]
    for (const resource of resources) expect(can(member('owner'), READ, resource).deniedBy).toBe('role')
  })

  it('never shows its kind as a column of that name', () => {
    usePolicy({ where: () => ({ kind: { $ne: 'secret' } }) })
    const ask = resource => can(member('owner'), READ, resource).allowed
    expect(ask({ ...{ ...ROW, kind: 'secret' }, kind: 'doc' })).toBe(false)
    expect(['secret', 'memo'].map(kind => ask({ kind: 'doc', attributes: { ...ROW, kind } }))).toEqual([false, true])
  })
})

describe('attributes', () => {
  it('reach check and plain filters deeply frozen, and the app\'s row stays its own', () => {
    const [seen, row] = [[], { ...ROW, tags: ['a'] }]
    usePolicy({ check: ({ resource, allow }) => seen.push(resource.attributes) && allow() })
    useFilter(decision => seen.push(decision.resource.attributes) && decision)
    expect(can(member('viewer'), READ, askAbout('doc', row)).allowed).toBe(true)
    expect(seen).toEqual([row, row])
    expect([seen[0], seen[0].tags, row, row.tags].map(Object.isFrozen)).toEqual([true, true, false, false])
  })

  it('are the same for each filter, even if one changes a date', () => {
    const [seen, dueAt] = [[], new Date(5)]
    useFilter(decision => decision.resource.attributes.dueAt.setTime(9) && decision)
    useFilter(decision => seen.push(decision.resource.attributes.dueAt.getTime()) && decision)
    can(member('viewer'), READ, doc({ dueAt }))
    expect([...seen, dueAt.getTime()]).toEqual([5, 5])
  })

  it('tell a filter whether the record is restricted', () => {
    usePolicy({ check: ({ resource, allow, deny }) => resource.restricted ? deny() : allow() })
    const session = member('guest', [share('doc', 'd1', 'reader')])
    expect([true, false].map(restricted => can(session, READ, doc({ restricted })).allowed)).toEqual([false, true])
  })

  it('are in no JSON or copy of a decision', () => {
    useFilter(decision => decision.resource.attributes && { ...decision, allowed: decision.permission === READ })
    const row = { ...ROW, salary: 'confidential' }
    for (const resource of [askAbout('doc', row), { kind: 'doc', ...row }, { kind: 'doc', attributes: row }]) {
      const decisions = [[member('owner'), READ], [member('owner'), WRITE], [member('guest'), READ], [null, READ]].map(asked => can(...asked, resource))
      for (const { resource: about } of decisions) expect({ ...about }).toEqual({ kind: 'doc', id: 'd1', workspaceId: 'w1' })
      const all = [decisions, inspectAccess(member('owner'), READ, resource)]
      expect(JSON.stringify(all) + inspect([all, structuredClone(all)], { depth: null })).not.toContain('confidential')
    }
  })
})

describe('a where policy', () => {
  const optional = { title: 'Statuses', description: 'Only these.', entries: { label: 'Statuses', example: 'open', schema: z.string() } }
  const byEntries = ({ entries }) => ({ status: { $in: entries } })
  const allowedStatuses = session => ['open', 'locked', 'draft'].filter(status => can(session, READ, doc({ status })).allowed)

  it('denies with its message, and only on its own kind and permissions', () => {
    usePolicy({ permissions: [WRITE], where: ({ session }) => ({ authorId: session.user.id }), message: 'Only your own.' })
    const [session, theirs] = [member('editor'), doc({ authorId: 'u2' })]
    expect(can(session, WRITE, theirs)).toMatchObject({ allowed: false, deniedBy: 'rule', message: 'Only your own.' })
    const untouched = [[WRITE, doc()], [READ, theirs], [WRITE, askAbout('project', { ...ROW, authorId: 'u2' })], [WRITE]]
    for (const asked of untouched) expect(can(session, ...asked).allowed).toBe(true)
  })

  it('is off until a workspace turns it on, and denies where that is not known', () => {
    usePolicy({ optional, where: byEntries })
    const [off, on] = [scoped(buildSession()), scoped(buildSession(), { rule: ['locked'] })]
    expect([off, on, buildSession()].map(allowedStatuses)).toEqual([['open', 'locked', 'draft'], ['locked'], []])
    expect([off, on].map(session => restrictionsOf(session).conditions)).toEqual([[], [{ status: { $in: ['locked'] } }]])
  })

  it('holds with the deployment\'s entries and with the workspace\'s', () => {
    usePolicy({ optional, where: byEntries }, ['open', 'locked'])
    const session = scoped(buildSession(), { rule: ['locked', 'draft'] })
    expect(allowedStatuses(session)).toEqual(['locked'])
    expect(restrictionsOf(session).conditions).toEqual([{ status: { $in: ['open', 'locked'] } }, { status: { $in: ['locked', 'draft'] } }])
  })

  it('gets its facts, and is not asked without them', async () => {
    const load = vi.fn().mockResolvedValueOnce('draft').mockRejectedValueOnce(new Error('down'))
    usePolicy({ load, where: ({ facts }) => ({ status: { $ne: facts } }) })
    const [informed, uninformed] = [await scoped(buildSession()), await scoped(buildSession())]
    expect([informed, uninformed].map(allowedStatuses)).toEqual([['open', 'locked'], []])
    expect(wasUnchecked(restrictionsOf(uninformed).denial)).toBe(true)
  })

  it.each([() => null, () => 1, () => [], () => JSON.parse('{'), async () => true, () => Promise.reject(new Error('late')), () => ({ id: { $in: [{}] } })])(
    'denies one record and all of them, and is reported, unless it gives a boolean or a condition (%#)', (where) => {
      usePolicy({ where })
      expect([can(member('owner'), READ, doc()).deniedBy, whereOf(member('owner')), reports.length]).toEqual(['rule', NEVER, 2])
    })

  it('must be met along with its check', () => {
    usePolicy({ where: () => ({ status: { $ne: 'draft' } }), check: ({ resource, allow, deny }) => resource.attributes.status === 'locked' ? deny() : allow() })
    expect(allowedStatuses(member('owner'))).toEqual(['open'])
    expect(restrictionsOf(member('owner'))).toEqual({ conditions: [{ status: { $ne: 'draft' } }], isOpaque: true })
  })
})

describe('the restrictions on a whole kind', () => {
  function catching(decision) {
    try {
      return decision.resource.attributes && decision
    }
    catch {
      return decision
    }
  }

  it.each([
    decision => ({ ...decision, allowed: decision.resource.id !== 'd1' }),
    decision => ({ ...decision, allowed: !decision.resource.attributes.isHidden }),
    decision => ({ ...decision, allowed: !decision.resource.restricted }),
    decision => ({ ...decision, resource: { ...decision.resource } }),
    catching,
  ])('are opaque if a filter looks at the record, which is no fault and hides no later condition (%#)', (filter) => {
    useFilter(filter)
    usePolicy({ where: () => ({ status: 'open' }) })
    expect([restrictionsOf(member('owner')), reports]).toEqual([{ conditions: [{ status: 'open' }], isOpaque: true }, []])
  })

  it('are complete if filters look only at the caller, the kind and the workspace', () => {
    useFilter(decision => ({ ...decision, allowed: decision.resource.kind === 'doc' && decision.resource.workspaceId === 'w1' }))
    usePolicy({ kind: 'project', check: ({ resource, deny }) => deny(resource.id) })
    expect(restrictionsOf(member('owner'))).toEqual({ conditions: [], isOpaque: false })
  })

  it('deny all if a filter does, even after an opaque one', () => {
    useFilter(catching)
    usePolicy({ where: () => false, message: 'Closed.' })
    expect(restrictionsOf(member('owner')).denial).toMatchObject({ allowed: false, deniedBy: 'rule', message: 'Closed.' })
    expect(restrictionsOf(scoped(buildApiKeySession([WRITE]))).denial.deniedBy).toBe('scope')
  })
})

describe('a long list of ids', () => {
  const ids = Array.from({ length: 50 }, (_, at) => String(at))
  const table = pgTable('docs', { id: integer(), rank: smallint() })
  const toQuery = condition => new PgDialect().sqlToQuery(toDrizzle(condition, table))

  it('follows the permission and the latest shares, and cannot be changed by a query', () => {
    const session = member('guest', ids.map(id => share('doc', id, id === '7' ? 'writer' : 'reader')))
    const sharedIds = permission => whereOf(session, permission).$and[1].id.$in
    expect([sharedIds(READ), sharedIds(WRITE)]).toEqual([ids, ['7']])
    expect(() => sharedIds(READ).push('50')).toThrow(TypeError)
    attachShares(session, 'doc', new Map([['3', [share('doc', '3', 'reader')]]]))
    expect(sharedIds(READ)).toEqual(['3'])
  })

  it('is read anew unless it is frozen', () => {
    const $in = [...ids]
    expect(toQuery({ id: { $in } }).params[0]).toContain('"49"')
    $in.pop()
    expect(toQuery({ id: { $in } }).params[0]).not.toContain('"49"')
    $in.push(undefined)
    expect([toQuery({ id: { $in } }).sql, reports.length]).toEqual(['1 = 0', 1])
  })

  it('is written for each column in its own type, without what that cannot hold', () => {
    const $in = Object.freeze([...ids, '32768', '2147483648'])
    const { sql, params } = toQuery({ id: { $in }, rank: { $in } })
    expect(sql).toBe('("docs"."id" = any($1::int4[]) and "docs"."rank" = any($2::int2[]))')
    expect(params.map(list => list.split(',').at(-1))).toEqual(['"32768"}', '"49"}'])
  })
})

it('keeps what one request has loaded for someone with too many shares to list, until it reads that a share has ended', async () => {
  const batch = (kind, recordIds) => ({ kind, role: 'reader', groupId: null, recordIds })
  const sharedIds = new Set(['d1', 'd2'])
  store.readMemberShares = async ({ kind }) => ({ granteeIds: [], batches: kind === 'doc' ? [] : [batch(kind, 'p9')], isComplete: kind !== 'doc' })
  store.readMemberSharesOn = async ({ record: { row } }) => ({ batches: sharedIds.has(row.id) ? [batch('doc', row.id)] : [] })
  const [session, kind] = [member('guest'), findKind('doc')]
  const verdicts = () => [doc(), doc({ id: 'd2' }), askAbout('project', { ...ROW, id: 'p9' })].map(record => can(session, READ, record).allowed)

  await Promise.all(['d1', 'd2'].map(id => loadSharesOn(session, kind, [{ ...ROW, id }])))
  expect(await loadAllShares(session, kind)).toBe(false)
  expect(verdicts()).toEqual([true, true, true])
  sharedIds.delete('d1')
  await loadSharesOn(session, kind, [ROW])
  expect(verdicts()).toEqual([false, true, true])
})

describe('a declaration', () => {
  it.each([
    [{ workspace: {} }, '"workspace" cannot be a kind'],
    [{ 'two words': {} }, '"two words" cannot be a kind'],
    [{ doc: { parent: {} } }, 'doc has the key parent'],
    [{ doc: { roles: { 'a b': [] } } }, '"a b" is not a name'],
    [{ doc: { roles: { reader: ['workspace.raed'] } } }, 'doc names "workspace.raed"'],
    [{ doc: { roles: { reader: ['deployment.admin'] } } }, 'doc names "deployment.admin"'],
    [{ doc: { sharePermission: 'doc.share' } }, 'doc names "doc.share"'],
    [{ doc: { parents: { constructor: 'ownerId' } } }, 'the parent "constructor" of doc is not declared'],
    [{ doc: { parents: { doc: '$or' } } }, '"$or", which is no field name'],
  ])('of %j is refused', (resources, message) => {
    expect(() => defineAccess({ resources })).toThrow(message)
  })

  it('of a policy is refused with a where that has no kind or is no function, and with an unknown kind', () => {
    expect(() => definePolicy({ id: 'rule', where: () => true })).toThrow('needs a kind')
    expect(() => definePolicy({ id: 'rule', kind: 'doc', where: { status: 'open' } })).toThrow('must be a function')
    expect(() => definePolicy({ id: 'rule', kind: 'doc' })).toThrow('no check function')
    expect(() => usePolicy({ kind: 'dco', where: () => true })).toThrow('"dco"')
  })
})

describe('the inspector', () => {
  it('shows that a role does not reach a restricted record', () => {
    const explain = restricted => inspectAccess(member('editor'), WRITE, doc({ restricted }))
    expect(explain(false)).toMatchObject({ decision: { allowed: true }, roleAllows: true, record: { isRestricted: false, shares: [] } })
    expect(explain(true)).toMatchObject({ decision: { deniedBy: 'role' }, roleAllows: true, record: { isRestricted: true } })
    expect(inspectAccess(member('editor'), WRITE).record).toBeUndefined()
  })

  it('names each share, group and parent, and the policy that took it away', () => {
    usePolicy({ where: () => ({ status: 'open' }), message: 'It is locked.' })
    usePolicy({ id: 'mine', where: () => ({ authorId: 'u1' }) })
    usePolicy({ id: 'projects', kind: 'project', where: () => false })
    const reaching = [share('doc', 'd1', 'reader'), share('doc', 'd1', 'writer', 'g1'), share('project', 'p1', 'writer')]
    expect(inspectAccess(member('guest', [...reaching, share('doc', 'd2', 'writer')]), WRITE, doc({ status: 'locked' }))).toMatchObject({
      decision: { allowed: false, deniedBy: 'rule' },
      roleAllows: false,
      record: { shares: reaching.map(held => ({ ...held, gives: held.role === 'writer' })) },
      policies: [{ id: 'rule', verdict: 'denies', message: 'It is locked.' }, { id: 'mine', verdict: 'allows' }, { id: 'projects', verdict: 'does-not-apply' }],
    })
  })
})

describe('testPolicy', () => {
  const ownDocs = definePolicy({ id: 'own-docs', kind: 'doc', where: ({ session }) => ({ authorId: session.user.id }) })
  const guest = buildSession({ role: 'guest' })

  it.each([
    [{ record: { authorId: 'u1' } }, undefined],
    [{ record: { authorId: 'u2' } }, 'own-docs'],
    [{ record: {} }, 'own-docs'],
    [{ record: { authorId: 'u1', workspaceId: 'w2' } }, 'workspace'],
    [{ record: { authorId: 'u1', restricted: true } }, 'role'],
    [{ record: { authorId: 'u1' }, session: guest, shares: ['reader'] }, 'role'],
    [{ record: { authorId: 'u1' }, session: guest, shares: ['writer'] }, undefined],
    [{ record: {}, resource: { kind: 'project' } }, undefined],
  ])('judges a record (%#)', async (given, deniedBy) => {
    const decision = await testPolicy(ownDocs, { permission: WRITE, ...given })
    expect([decision.allowed, decision.deniedBy]).toEqual([!deniedBy, deniedBy])
  })

  it('refuses a case that would be denied for the wrong reason', async () => {
    await expect(testPolicy(ownDocs, { permission: WRITE, record: {}, shares: ['wirter'] })).rejects.toThrow('not a role of doc')
    await expect(testPolicy(definePolicy({ id: 'any', check: ({ allow }) => allow() }), { permission: WRITE, record: {} })).rejects.toThrow('declared kind')
  })
})
