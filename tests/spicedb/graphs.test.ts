import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { requireSession } from '../../server/auth/guards/require'
import { addErrorReporter } from '../../shared/report'
import { signUp } from '../../testing/store/context'
import { openGraph, randomFrom } from './graph'
import { startSite } from './site'

const SEEDS = Array.from({ length: Number(process.env.SPICEDB_GRAPHS ?? 10) }, (_, at) => at + 1)
const CHANGES_PER_GRAPH = 40
const ROLES = ['editor', 'viewer', 'guest', 'guest']

const counts = { changes: 0, lists: 0, checks: 0, allowed: 0 }
let site
beforeAll(async () => {
  site = await startSite()
})
afterAll(() => {
  site.close()
  console.log('Compared with SpiceDB:', counts)
})

/** A random workspace, and the changes that can be made to it. */
async function growWorkspace(graph, owner, people, { below, pick }, prefix) {
  const workspace = await graph.workspaceOf(owner)
  const [members, groupIds, shared, places] = [new Set(), new Set(), [], []]
  const projects = Array.from({ length: 3 }, (_, at) => ({ kind: 'project', id: `${prefix}${at}` }))
  // The two kinds have ids in common, so that a share on one cannot pass for a share on the other.
  const records = [...projects, ...Array.from({ length: 8 }, (_, at) => ({ kind: 'doc', id: `${prefix}${at}` }))]
  const isPresent = ({ userId, groupId }) => groupIds.has(groupId) || [...members].some(member => member.userId === userId)
  let groupCount = 0

  function save(record) {
    const projectId = record.kind === 'doc' ? pick([...projects, { id: null }]).id : null
    return workspace.saveRecord(Object.assign(record, { restricted: pick([true, true, false, null]), projectId }))
  }

  async function withMember(change) {
    if (members.size > 0) await change(pick([...members]))
  }

  const changes = {
    async join() {
      const person = pick(people.filter(one => one !== owner && !members.has(one)))
      if (person) await workspace.join(person, pick(ROLES)).then(() => members.add(person))
    },
    async createGroup() {
      groupIds.add(await workspace.createGroup(`Group ${groupCount++}`))
    },
    addToGroup: () => withMember(async (person) => {
      if (groupIds.size === 0) return
      places.push([pick([...groupIds]), person])
      await workspace.setPlace(...places.at(-1), true)
    }),
    share: () => withMember(({ userId }) => {
      shared.push([pick(records), groupIds.size > 0 && below(2) ? { groupId: pick([...groupIds]) } : { userId }])
      return workspace.share(...shared.at(-1), pick(['reader', 'writer']))
    }),
    async unshare() {
      const share = pick(shared.filter(([, grantee]) => isPresent(grantee)))
      if (share) await workspace.share(...share, null)
    },
    async removeFromGroup() {
      const place = pick(places.filter(([groupId, person]) => groupIds.has(groupId) && members.has(person)))
      if (place) await workspace.setPlace(...place, false)
    },
    async deleteGroup() {
      const groupId = pick([...groupIds])
      if (groupIds.delete(groupId)) await workspace.deleteGroup(groupId)
    },
    leave: () => withMember(person => workspace.removeMember(person, pick([person, owner])).then(() => members.delete(person))),
    changeRole: () => withMember(person => workspace.changeRole(person, pick(ROLES))),
    editRecord: () => save(pick(records)),
    dropShares: () => workspace.dropShares(pick(records)),
  }

  for (const record of records) await save(record)
  for (const [name, times] of Object.entries({ join: 4, createGroup: 3, addToGroup: 6, share: 14 })) {
    for (let time = 0; time < times; time++) await changes[name]()
  }
  return { workspaceId: owner.workspaceId, prefix, records, changes }
}

async function compare(graph, person, { workspaceId, prefix }, records, step) {
  const asking = graph.askAs(person, workspaceId)
  const isMember = await requireSession(asking.event).then(() => true, error => error.statusCode === 403 ? false : Promise.reject(error))
  // SpiceDB has no current workspace, so its answers are cut down to this one.
  const isHere = id => id.startsWith(prefix)

  for (const action of ['read', 'write']) {
    for (const kind of ['project', 'doc']) {
      const expected = (await asking.listInSpiceDb(kind, action)).filter(isHere).sort()
      const { selected, allowed } = isMember ? await asking.list(kind, action) : { selected: [], allowed: [] }
      expect(selected.sort(), `${step}: the SQL for ${action} on ${kind}`).toEqual(expected)
      expect(allowed.sort(), `${step}: the list for ${action} on ${kind}`).toEqual(expected)
      counts.lists++
    }
    const verdicts = isMember ? await asking.check(records, action) : records.map(() => false)
    for (const [at, record] of records.entries()) {
      const expected = isHere(record.id) && await asking.checkInSpiceDb(record, action)
      expect(verdicts[at], `${step}: ${action} on ${record.kind} ${record.id}`).toBe(expected)
      counts.checks += Number(isHere(record.id))
      counts.allowed += Number(expected)
    }
  }
}

it.each(SEEDS)('graph %i gives the same checks and lists as SpiceDB, after every change', async (seed) => {
  const [random, graph, reports] = [randomFrom(seed), await openGraph(site.store), []]
  onTestFinished(graph.close)
  onTestFinished(addErrorReporter(report => reports.push(report)))
  const people = []
  while (people.length < 5) people.push(await signUp(site.store))
  const workspaces = [await growWorkspace(graph, people[0], people, random, 'a'), await growWorkspace(graph, people[1], people, random, 'b')]
  const records = workspaces.flatMap(workspace => workspace.records)

  async function compareEveryone(workspace, asked, step) {
    for (const [at, person] of people.entries()) await compare(graph, person, workspace, asked, `${step}, person ${at} in ${workspace.prefix}`)
  }

  // Each comparison leaves the caches warm, so the next change has to outdate them.
  for (const workspace of workspaces) await compareEveryone(workspace, records, 'At first')
  for (let step = 0; step < CHANGES_PER_GRAPH; step++) {
    const workspace = random.pick([workspaces[0], ...workspaces])
    const name = random.pick([...Object.keys(workspace.changes), 'join', 'share', 'share', 'unshare', 'addToGroup'])
    await workspace.changes[name]()
    counts.changes++
    await compareEveryone(workspace, [random.pick(workspace.records), random.pick(workspace.records)], `After change ${step} (${name})`)
  }
  for (const workspace of workspaces) await compareEveryone(workspace, records, 'At last')
  expect(reports).toEqual([])
})
