// The sample in docs/records.md: type-checked and deployed by Convex's CLI, and called with the tokens of a real server.
import { readFileSync } from 'node:fs'
import { ConvexHttpClient } from 'convex/browser'
import { makeFunctionReference } from 'convex/server'
import { decodeJwt } from 'jose'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { deployRepository } from '../stand-ins/convex/cli'
import { callerOf } from '../support/api'
import { startJwtSite } from '../support/jwt-site'
import { join, keyOf } from '../support/team'

const readFixture = path => readFileSync(new URL(`../fixtures/${path}`, import.meta.url), 'utf8')

let site
beforeAll(async () => {
  site = await startJwtSite({ store: 'convex', isDirect: true, env: { NUXT_AUTH_TOKEN_AUDIENCES: 'convex, billing' } })
  const files = {
    'gatehouse.access.ts': readFixture('probe/gatehouse.access.ts'),
    'convex/schema.ts': readFixture('convex-docs/schema.ts'),
    'convex/docs.ts': readFixture('convex-docs/docs.ts'),
  }
  await deployRepository(site.convex, files, { typecheck: 'enable' })
}, 180_000)
afterAll(() => site.stop())

async function newTeam(...roles) {
  const owner = await site.signIn()
  const inWorkspace = person => ({ ...person, ...callerOf(site, { ...person.headers, 'x-workspace-id': owner.workspaceId }) })
  const members = await Promise.all(roles.map(async role => inWorkspace(await join(owner, await site.signIn(), role))))
  return { owner, members, base: `/api/workspaces/${owner.workspaceId}` }
}

/** The probe's `load` reads its own database, so the document is put in both. */
async function addDoc(author, { workspaceId }, fields = {}) {
  const doc = { workspaceId, authorId: author.userId, projectId: null, status: 'open', ...fields }
  const id = await site.convex.backend.run(ctx => ctx.db.insert('docs', doc))
  expect((await author.post('/api/probe/docs', { ...doc, id })).status).toBe(200)
  return id
}

const askForToken = (caller, providerId = 'convex') => caller.post('/api/auth/token', { providerId })

/** Keeps one token for all its calls. */
async function connect(caller) {
  const client = new ConvexHttpClient(site.convex.url, { auth: (await askForToken(caller)).body.token, logger: false })
  const toCode = error => error.data?.code ?? error.message
  return {
    list: (name = 'latest') => client.query(makeFunctionReference(`docs:${name}`)).then(docs => docs.map(doc => doc._id), toCode),
    lock: id => client.mutation(makeFunctionReference('docs:lock'), { id }).then(() => 'ok', toCode),
  }
}

it('holds an editor, and their key, to the where policy and to restricted documents', async () => {
  const { owner, members: [ed] } = await newTeam('editor')
  const stranger = await site.signIn()
  const [others, own, secret] = [await addDoc(owner, owner), await addDoc(ed, owner), await addDoc(owner, owner, { restricted: true })]
  const foreign = await addDoc(stranger, stranger)
  const [asEd, asKey] = [await connect(ed), await connect(await keyOf(site, ed, ['workspace.read'], owner))]

  expect([await asEd.list(), await asKey.list(), await asEd.list('firstEditableOfEachProject')]).toEqual([[own, others], [own, others], [own]])
  expect([await asEd.lock(others), await asEd.lock(secret), await asEd.lock(foreign)]).toEqual(['ERR_FORBIDDEN', 'ERR_FORBIDDEN', 'ERR_NOT_FOUND'])
  expect([await asKey.lock(own), await asEd.lock(own), await asEd.lock(own)]).toEqual(['ERR_FORBIDDEN', 'ok', 'ERR_FORBIDDEN'])
  expect(await (await connect(owner)).lock(own)).toBe('ok')
})

it('gives a guest what is shared, for as long as it is, and nothing of the workspace', async () => {
  const { owner, members: [guest], base } = await newTeam('guest')
  const [shared] = [await addDoc(owner, owner, { restricted: true }), await addDoc(owner, owner)]
  const asGuest = await connect(guest)
  expect(await asGuest.list()).toEqual([])
  await owner.put(`${base}/shares/doc/${shared}`, { userId: guest.userId, role: 'reader' })
  expect([await asGuest.list(), await asGuest.lock(shared)]).toEqual([[shared], 'ERR_FORBIDDEN'])
  await owner.delete(`${base}/shares/doc/${shared}?userId=${guest.userId}`)
  expect(await asGuest.list()).toEqual([])

  const claimsFor = async audience => decodeJwt((await askForToken(guest, audience)).body.token)
  const [forConvex, forBilling] = [await claimsFor('convex'), await claimsFor('billing')]
  expect([forConvex.permissions, forBilling.permissions, forBilling.records]).toEqual([[], [], undefined])
})

it('gives no token to a guest or a member whom policies deny everything, whatever is shared with them', async () => {
  const { owner, members, base } = await newTeam('guest', 'viewer')
  const doc = await addDoc(owner, owner)
  for (const { userId } of members) await owner.put(`${base}/shares/doc/${doc}`, { userId, role: 'reader' })
  const movedOwner = await site.signIn({ sub: owner.sub, email: 'owner@inside.test' })
  expect((await movedOwner.put(`${base}/policies/email-domains`, { enabled: true, entries: ['inside.test'] })).status).toBe(200)

  for (const member of members) {
    for (const audience of ['convex', 'billing']) {
      expect(await askForToken(member, audience)).toMatchObject({ status: 403, body: { data: { deniedBy: 'email-domains' } } })
    }
  }
})

it('gives someone whose role is all denied a token only for Convex, and only once a share is left to them', async () => {
  const { owner, members: [clerk], base } = await newTeam('guest')
  const { body: role } = await owner.post(`${base}/roles`, { name: 'Billing', permissions: ['billing.manage'] })
  await owner.patch(`${base}/members/${clerk.userId}`, { role: role.id })
  const unpaid = callerOf(site, { ...(await site.signIn({ sub: clerk.sub, name: 'Unpaid' })).headers, 'x-workspace-id': owner.workspaceId })
  expect((await askForToken(unpaid)).body.data.deniedBy).toBe('paid-plan')

  const doc = await addDoc(owner, owner)
  await owner.put(`${base}/shares/doc/${doc}`, { userId: clerk.userId, role: 'reader' })
  expect([await (await connect(unpaid)).list(), (await askForToken(unpaid, 'billing')).status]).toEqual([[doc], 403])
})
