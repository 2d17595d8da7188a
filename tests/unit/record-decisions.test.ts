import { inspect } from 'node:util'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { can } from '../../shared/access/can'
import { NEVER } from '../../shared/access/conditions'
import { inspectAccess } from '../../shared/access/inspect'
import { askAbout } from '../../shared/access/records'
import { buildSession } from '../../testing/sessions'
import { addFilter, doc, member, READ, ROW, share, useFilter, useKinds, usePolicy, whereOf, WRITE } from '../support/records'

const reports = useKinds()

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
