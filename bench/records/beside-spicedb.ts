import { signUp } from '../../testing/store/context'
import { openGraph, randomFrom } from '../../tests/spicedb/graph'
import { median } from '../load'
import { describeRatio, printTable, race } from '../rounds'

const SIZE = { guests: 20, groups: 8, projects: 40, docs: 1000, shares: 600 }

async function fill(store, graph, { pick, below }) {
  const owner = await signUp(store)
  const workspace = await graph.workspaceOf(owner)
  const [guests, groupIds] = [[], []]
  while (groupIds.length < SIZE.groups) groupIds.push(await workspace.createGroup(`Group ${groupIds.length}`))
  while (guests.length < SIZE.guests) {
    guests.push(await signUp(store))
    await workspace.join(guests.at(-1), 'guest')
    for (const groupId of [pick(groupIds), pick(groupIds)]) await workspace.setPlace(groupId, guests.at(-1), true)
  }
  const projects = Array.from({ length: SIZE.projects }, (_, at) => ({ kind: 'project', id: `p${at}` }))
  const docs = Array.from({ length: SIZE.docs }, (_, at) =>
    ({ kind: 'doc', id: `d${at}`, projectId: pick(projects).id, restricted: at % 5 === 0 }))
  for (const record of [...projects, ...docs]) await workspace.saveRecord(record)
  for (let count = 0; count < SIZE.shares; count++) {
    const grantee = below(2) ? { groupId: pick(groupIds) } : { userId: pick(guests).userId }
    await workspace.share(pick(below(15) ? docs : projects), grantee, pick(['reader', 'writer']))
  }
  return { guests, docs, workspaceId: owner.workspaceId }
}

/** Counts the calls of every method of the store while `run` runs. */
async function countStoreCalls(store, run) {
  const methods = { ...store }
  let calls = 0
  for (const [name, method] of Object.entries(methods)) {
    store[name] = (input) => {
      calls++
      return method(input)
    }
  }
  await run().finally(() => Object.assign(store, methods))
  return calls
}

async function inTurn(items, run) {
  const answers = []
  for (const item of items) answers.push(await run(item))
  return answers
}

async function measure(store, graph) {
  const random = randomFrom(1)
  const { guests, docs, workspaceId } = await fill(store, graph, random)
  const questions = Array.from({ length: 50 }, () => [random.pick(guests), random.pick(docs)])
  const listers = guests.slice(0, 5)
  // Each of ours is a new request, which finds its session and loads its rows.
  const as = person => graph.askAs(person, workspaceId)
  const checkAll = () => inTurn(questions, async ([person, doc]) => (await as(person).check([doc], 'read'))[0])

  const storeCalls = [await countStoreCalls(store, checkAll), await countStoreCalls(store, checkAll)]
  if (storeCalls[0] === 0 || storeCalls[1] > 0) throw new Error(`The store was called ${storeCalls.join(' times cold, and ')} times warm.`)

  const inSpiceDb = new Map(guests.map(person => [person, as(person)]))
  const checks = await race({
    ours: checkAll,
    theirs: () => inTurn(questions, ([person, doc]) => inSpiceDb.get(person).checkInSpiceDb(doc, 'read')),
  })
  const listAll = () => inTurn(listers, async person => (await as(person).list('doc', 'read')).allowed.sort())
  const lists = await race({
    ours: listAll,
    theirs: () => inTurn(listers, async person => (await inSpiceDb.get(person).listInSpiceDb('doc', 'read')).sort()),
  })

  const line = (name, { ours, theirs }, count) =>
    [name, ...[ours, theirs].map(times => (median(times) * 1000 / count).toFixed(0)), describeRatio(theirs, ours)]
  const listLength = Math.round((await listAll()).flat().length / listers.length)
  printTable('Beside SpiceDB', ['', 'Gatehouse µs', 'SpiceDB µs', 'SpiceDB takes, times ours (range)'], [
    line('One check', checks, questions.length),
    line(`A whole list, of about ${listLength}`, lists, listers.length),
  ])
  console.log(`\nStore calls in ${questions.length} checks: ${storeCalls[0]} the first time, and ${storeCalls[1]} warm.`)
}

export async function besideSpiceDb(store) {
  const graph = await openGraph(store)
  await measure(store, graph).finally(graph.close)
}
