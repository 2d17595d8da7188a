import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { callerOf } from '../support/api'
import { startJwtSite, STORES } from '../support/jwt-site'
import { join, keyOf } from '../support/team'

const SERVICE_KEY = 'service-key-0123456789abcdef0123456789'
const DOCS = '/api/probe/docs'

describe.each(STORES)('records on %s', (store) => {
  let site
  beforeAll(async () => {
    site = await startJwtSite({ store, env: { NUXT_AUTH_SERVICE_KEYS: SERVICE_KEY } })
  })
  afterAll(() => site.stop())

  /** An owner and one member of each role named, all acting in the owner's workspace. */
  async function newTeam(...roles) {
    const owner = await site.signIn()
    const inWorkspace = person => ({ ...person, ...callerOf(site, { ...person.headers, 'x-workspace-id': owner.workspaceId }) })
    const members = await Promise.all(roles.map(async role => inWorkspace(await join(owner, await site.signIn(), role))))
    return { owner, members, base: `/api/workspaces/${owner.workspaceId}` }
  }
  const addDoc = async (person, fields) => (await person.post(DOCS, fields ?? {})).body
  const listed = async (person, path = DOCS) => (await person.get(path)).body.map(({ id }) => id).sort()
  const statusOf = async (person, { id }) => (await person.get(`${DOCS}/${encodeURIComponent(id)}`)).status
  const countQueries = async () => (await site.anonymous.get('/api/probe/state')).body.queries

  it('lets editors change only their own unlocked documents, and a query that ignores the condition leaks none', async () => {
    const { owner, members: [ed] } = await newTeam('editor')
    const [own, locked, others] = [await addDoc(ed), await addDoc(ed, { status: 'locked' }), await addDoc(owner)]
    await addDoc(await site.signIn())
    expect(await listed(ed, '/api/probe/careless-docs')).toEqual([own.id])
    for (const { id } of [locked, others]) {
      expect(await ed.delete(`${DOCS}/${id}`)).toMatchObject({ status: 403, body: { message: 'You can change only your own unlocked documents.' } })
    }
    expect([(await ed.delete(`${DOCS}/${own.id}`)).status, (await owner.delete(`${DOCS}/${locked.id}`)).status]).toEqual([200, 200])
  })

  it('gives every door the same answer as a share is given and ended', async () => {
    const { owner, members: [ed, guest, viewer], base } = await newTeam('editor', 'guest', 'viewer')
    const [open, secret] = [await addDoc(ed), await addDoc(ed, { restricted: true, id: 'a b/ü' })]
    const key = await keyOf(site, viewer, ['workspace.read'], { workspaceId: owner.workspaceId })
    const shares = `${base}/shares/doc/${encodeURIComponent(secret.id)}`
    const service = callerOf(site, { authorization: `Bearer ${SERVICE_KEY}` })
    // The last three claim a workspace and attributes, which must count for nothing.
    const claimed = { kind: 'doc', id: secret.id, workspaceId: owner.workspaceId, restricted: false, attributes: { restricted: false } }
    const doorsOf = async (caller, userId) => [
      await statusOf(caller, secret) === 200,
      (await listed(caller)).includes(secret.id),
      (await caller.get(`/api/probe/doc-by-name?id=${encodeURIComponent(secret.id)}`)).status === 200,
      (await caller.get(`/api/auth/can?${new URLSearchParams({ permission: 'workspace.read', resourceKind: 'doc', resourceId: secret.id, resourceWorkspaceId: owner.workspaceId })}`)).body.allowed,
      (await caller.post('/api/auth/can', { checks: [{ permission: 'workspace.read', ...claimed }] })).body.decisions[0].allowed,
      (await service.post('/api/internal/decide', { userId, workspaceId: owner.workspaceId, permission: 'workspace.read', resource: claimed })).body.allowed,
    ]
    const all = value => Array.from({ length: 6 }, () => value)

    for (const [caller, { userId }] of [[guest, guest], [key, viewer]]) {
      expect(await doorsOf(caller, userId)).toEqual(all(false))
      expect((await ed.put(shares, { userId, role: 'reader' })).status).toBe(200)
      expect(await doorsOf(caller, userId)).toEqual(all(true))
      expect((await caller.put(shares, { userId, role: 'manager' })).status).toBe(403)
      expect((await ed.delete(`${shares}?userId=${userId}`)).status).toBe(200)
      expect(await doorsOf(caller, userId)).toEqual(all(false))
    }
    expect([await listed(guest), await listed(owner), (await viewer.get(shares)).status]).toEqual([[], [open.id], 403])
  })

  it('holds a key and a service\'s question to the policies, the restriction and the key\'s scopes', async () => {
    const { owner, members: [ed], base } = await newTeam('editor')
    const docs = [
      await addDoc(ed),
      await addDoc(ed, { restricted: true }),
      await addDoc(ed, { status: 'locked' }),
      await addDoc(owner),
      await addDoc(owner, { restricted: true }),
      await addDoc(await site.signIn()),
    ]
    const [writing, reading] = await Promise.all(['write', 'read'].map(verb => keyOf(site, ed, [`workspace.${verb}`], owner)))
    const service = callerOf(site, { authorization: `Bearer ${SERVICE_KEY}` })
    const forEachDoc = ask => Promise.all(docs.map(ask))
    const decide = ({ userId }) => forEachDoc(async ({ id }) => {
      const question = { userId, workspaceId: owner.workspaceId, permission: 'workspace.write', resource: { kind: 'doc', id } }
      return (await service.post('/api/internal/decide', question)).body.deniedBy
    })
    const remove = key => forEachDoc(async ({ id }) => (await key.delete(`${DOCS}/${id}`)).status)

    expect(await decide(ed)).toEqual([undefined, undefined, 'own-docs', 'own-docs', 'role', 'workspace'])
    expect(await decide(owner)).toEqual([undefined, 'role', undefined, undefined, undefined, 'workspace'])
    expect([await remove(reading), await listed(writing)]).toEqual([[403, 403, 403, 403, 403, 404], []])
    expect(await remove(writing)).toEqual([200, 200, 403, 403, 403, 404])
    await owner.delete(`${base}/members/${ed.userId}`)
    expect(new Set(await decide(ed))).toEqual(new Set(['workspace']))
  })

  it('reaches a document through a group and a parent, says so in the inspector, and ends with the place in the group', async () => {
    const { owner, members: [guest], base } = await newTeam('guest')
    const { body: project } = await owner.post('/api/probe/projects')
    const doc = await addDoc(owner, { projectId: project.id })
    const { body: group } = await owner.post(`${base}/groups`, { name: 'Design' })
    await owner.put(`${base}/groups/${group.id}/members/${guest.userId}`)
    await owner.put(`${base}/shares/project/${project.id}`, { groupId: group.id, role: 'writer' })
    expect(await listed(guest)).toEqual([doc.id])

    const { body, text } = await owner.get(`${base}/inspection?userId=${guest.userId}&permission=workspace.write&kind=doc&id=${doc.id}`)
    expect(body).toMatchObject({
      roleAllows: false,
      record: { shares: [{ kind: 'project', recordId: project.id, groupId: group.id, role: 'writer', gives: true }] },
      decision: { allowed: false, deniedBy: 'own-docs' },
    })
    expect(text).not.toContain('authorId')

    await owner.delete(`${base}/groups/${group.id}/members/${guest.userId}`)
    expect([await listed(guest), await statusOf(guest, doc)]).toEqual([[], 403])
  })

  it.runIf(store === 'sqlite')('offers exactly the roles that a write then accepts', async () => {
    const { owner, members: [ed, recruiter, guest, target], base } = await newTeam('editor', 'recruiter', 'guest', 'viewer')
    for (const restricted of [false, true]) {
      const shares = `${base}/shares/doc/${(await addDoc(ed, { restricted })).id}`
      const sharer = restricted ? ed : owner
      await sharer.put(shares, { userId: recruiter.userId, role: 'reader' })
      await sharer.put(shares, { userId: guest.userId, role: 'manager' })
      for (const person of [owner, recruiter, guest]) {
        const { body: offer } = await person.get(shares)
        expect(offer.takeoverRoles).toEqual(person === owner && restricted ? ['reader', 'manager'] : [])
        for (const role of ['reader', 'manager']) {
          expect((await person.put(shares, { userId: target.userId, role })).status).toBe(offer.givableRoles.includes(role) ? 200 : 403)
          await sharer.put(shares, { userId: target.userId, role })
          expect((await person.delete(`${shares}?userId=${target.userId}`)).status).toBe(offer.lockedRoles.includes(role) ? 403 : 200)
          await sharer.delete(`${shares}?userId=${target.userId}`)
        }
      }
    }
    const shares = `${base}/shares/doc/${(await addDoc(owner)).id}`
    await owner.put(`${base}/policies/read-only`, { enabled: true })
    expect((await owner.get(shares)).body).toMatchObject({ givableRoles: [], lockedRoles: [], obstacle: expect.stringContaining('read-only') })
  })

  it('lets someone who may share, and not list the workspace, find only whom they name in full', async () => {
    const { owner, members: [guest, viewer], base } = await newTeam('guest', 'viewer')
    const outsider = await site.signIn()
    const shares = `${base}/shares/doc/${(await addDoc(owner)).id}`
    const { body: group } = await owner.post(`${base}/groups`, { name: 'Design' })
    const ask = (caller, search) => caller.get(`${shares}/candidates?search=${encodeURIComponent(search)}`)
    const find = async (caller, search) => (await ask(caller, search)).body.items.map(({ userId, groupId }) => userId ?? groupId)
    await owner.put(shares, { userId: guest.userId, role: 'manager' })
    const key = await keyOf(site, owner, ['users.manage'])

    expect([await find(owner, 'sig'), await find(owner, viewer.email.slice(0, 9))]).toEqual([[group.id], [viewer.userId]])
    for (const caller of [guest, key]) {
      expect([await find(caller, 'design'), await find(caller, viewer.email.toUpperCase())]).toEqual([[group.id], [viewer.userId]])
      for (const guess of ['', 'Des', '@example.test', viewer.email.slice(0, -1), outsider.email]) expect(await find(caller, guess)).toEqual([])
    }
    expect(Object.keys((await ask(guest, viewer.email)).body.items[0].user).sort()).toEqual(['displayName', 'email', 'emailVerified', 'userId'])
    await owner.put(shares, { userId: guest.userId, role: 'reader' })
    expect([(await ask(guest, viewer.email)).status, (await ask(owner, 'x'.repeat(255))).status]).toEqual([403, 400])
  })

  it.runIf(store === 'sqlite')('lets an owner take over, ends shares while read-only, and gives a reused id none', async () => {
    const { owner, members: [ed, guest], base } = await newTeam('editor', 'guest')
    const doc = await addDoc(ed, { restricted: true })
    const shares = `${base}/shares/doc/${doc.id}`
    expect((await owner.put(shares, { userId: guest.userId, role: 'reader' })).status).toBe(403)
    await owner.put(shares, { userId: owner.userId, role: 'manager' })
    expect((await owner.get(`${base}/audit`)).body.items[0]).toMatchObject({ action: 'record.taken_over', after: { recordId: doc.id } })
    await owner.put(shares, { userId: guest.userId, role: 'reader' })

    await owner.put(`${base}/policies/read-only`, { enabled: true })
    expect((await owner.put(shares, { userId: guest.userId, role: 'manager' })).status).toBe(403)
    expect((await owner.delete(`${shares}?userId=${ed.userId}`)).status).toBe(200)
    await owner.put(`${base}/policies/read-only`, { enabled: false })

    await owner.delete(`${DOCS}/${doc.id}`)
    await addDoc(ed, { id: doc.id, restricted: true })
    expect([await statusOf(guest, doc), await statusOf(owner, doc), await statusOf(ed, doc)]).toEqual([403, 403, 200])
  })

  it.runIf(store === 'sqlite')('answers alike for a missing row and another workspace\'s, validates first, and is 503 if load fails', async () => {
    const [ada, bob] = [await site.signIn(), await site.signIn()]
    const doc = await addDoc(bob)
    async function answersFor(id) {
      const answers = await Promise.all([
        ada.get(`${DOCS}/${id}`),
        ada.get(`/api/workspaces/${ada.workspaceId}/shares/doc/${id}`),
        ada.get(`/api/probe/doc-by-name?id=${id}`),
        ada.post('/api/auth/can', { checks: [{ permission: 'workspace.read', kind: 'doc', id }] }),
      ])
      return answers.map(({ status, text }) => [status, text.replaceAll(id, '')])
    }
    expect(await answersFor(doc.id)).toEqual(await answersFor('missing'))
    expect((await answersFor('missing')).map(([status]) => status)).toEqual([404, 404, 403, 200])
    expect((await answersFor('outage')).map(([status]) => status)).toEqual([503, 503, 503, 503])

    const before = await countQueries()
    expect([await statusOf(ada, { id: 'x'.repeat(65) }), await statusOf(site.anonymous, doc), await countQueries()]).toEqual([400, 401, before])
  })

  it.runIf(store === 'sqlite')('renders 200 rows with one load, also for a visitor from another site', async () => {
    const { owner, members: [ed] } = await newTeam('editor')
    for (let count = 0; count < 200; count++) await addDoc(count % 4 === 0 ? ed : owner)
    const before = await countQueries()
    const { text } = await ed.page('/probe-docs', { 'sec-fetch-site': 'cross-site' })
    expect(text.match(/<button>Edit/g)).toHaveLength(50)
    // The list, and the load.
    expect(await countQueries() - before).toBe(2)
    expect((await ed.post('/api/auth/can', { checks: Array.from({ length: 201 }, () => ({ permission: 'workspace.read' })) })).status).toBe(400)
  })
})
