import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { defineAccess, installAccess } from '../../shared/access'
import { can } from '../../shared/access/can'
import { NEVER } from '../../shared/access/conditions'
import { askAbout } from '../../shared/access/records'
import { definePolicy } from '../../shared/policies'
import { wasUnchecked } from '../../shared/policies/judge'
import { testPolicy } from '../../testing/policy'
import { buildApiKeySession, buildSession } from '../../testing/sessions'
import { doc, member, READ, restrictionsOf, ROW, scoped, useFilter, useKinds, usePolicy, whereOf, WRITE } from '../support/records'

const reports = useKinds()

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

describe('a declaration', () => {
  it.each([
    [{ workspace: {} }, '"workspace" cannot be a kind'],
    [{ 'two words': {} }, '"two words" cannot be a kind'],
    [{ doc: { parent: {} } }, 'doc has the key parent'],
    [{ doc: { roles: { 'a b': [] } } }, '"a b" is not a name'],
    [{ doc: { roles: { reader: ['workspace.raed'] } } }, 'doc names "workspace.raed"'],
    [{ doc: { roles: { reader: ['deployment.admin'] } } }, 'doc names "deployment.admin"'],
    [{ doc: { sharePermission: 'doc.share' } }, 'doc names "doc.share"'],
    [{ doc: { providerTokens: ['doc.read'] } }, 'doc names "doc.read"'],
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

  it('of a policy is refused if a provider\'s token could skip it', () => {
    installAccess(defineAccess({ resources: { doc: { providerTokens: [READ] } } }))
    for (const permissions of [undefined, [READ], name => name === READ]) {
      expect(() => usePolicy({ permissions, where: () => true })).toThrow('Take workspace.read out of the providerTokens of doc')
    }
    usePolicy({ permissions: [WRITE], where: () => true })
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
