import { createMongoAbility, subject } from '@casl/ability'
import { can } from '../../shared/access/can'
import { askAbout } from '../../shared/access/records'
import { attachShares } from '../../shared/access/request-scope'
import { definePolicy } from '../../shared/policies'
import { registerPolicy } from '../../shared/policies/installed'
import { scopeToRequest } from '../../shared/policies/scoped-session'
import { buildSession } from '../../testing/sessions'
import { median } from '../load'
import { describeRatio, printTable, race } from '../rounds'

const USERS = 100
const WRITE = 'workspace.write'

/** Half are allowed. The rest are another's, locked, restricted or in another workspace. */
const rows = Array.from({ length: 2000 }, (_, at) => {
  const flaw = Math.floor(at / USERS) % 10
  return {
    id: `d${at}`,
    workspaceId: flaw === 0 ? 'w2' : 'w1',
    restricted: flaw === 2,
    projectId: `p${at % 7}`,
    authorId: `u${(flaw === 4 || flaw === 6 ? at + 1 : at) % USERS}`,
    status: flaw === 8 ? 'locked' : 'open',
  }
})
const ownDocs = userId => ({ authorId: userId, status: { $ne: 'locked' } })

/** An editor reaches rows by their role, and a guest by a share on each of the 20 that they are asked about. */
function prepare(role, user) {
  const userId = `u${user}`
  const sharedIds = role === 'guest' ? rows.filter((_, at) => at % USERS === user).map(({ id }) => id) : []
  const standing = { session: buildSession({ role, user: { id: userId } }), policies: {} }
  const session = scopeToRequest(standing, { timeMs: 0, credential: 'session' })
  attachShares(session, 'doc', new Map(sharedIds.map(recordId => [recordId, [{ kind: 'doc', recordId, role: 'writer', groupId: null }]])))
  attachShares(session, 'project', new Map())
  const reach = role === 'guest' ? { id: { $in: sharedIds } } : { restricted: false }
  const ability = createMongoAbility([{ action: WRITE, subject: 'Doc', conditions: { workspaceId: 'w1', ...reach, ...ownDocs(userId) } }])
  return { session, ability }
}

function askEach(users, subjects, ask) {
  return () => {
    let allowed = 0
    for (let at = 0; at < subjects.length; at++) allowed += Number(ask(users[at % USERS], subjects[at]))
    return allowed
  }
}

export async function decisionsOnRecords() {
  const where = ({ session }) => ownDocs(session.user.id)
  const dispose = registerPolicy(definePolicy({ id: 'own-docs', kind: 'doc', permissions: [WRITE], where }))
  const lines = []
  for (const [role, way] of [['editor', 'By role'], ['guest', 'By a share']]) {
    const users = Array.from({ length: USERS }, (_, user) => prepare(role, user))
    const times = await race({
      caslReady: askEach(users, rows.map(row => subject('Doc', { ...row })), ({ ability }, doc) => ability.can(WRITE, doc)),
      oursReady: askEach(users, rows.map(row => askAbout('doc', row)), ({ session }, doc) => can(session, WRITE, doc).allowed),
      // `subject` marks the object that it is given, so only a new one costs what a row from a query does. Both sides make that copy.
      caslBuilt: askEach(users, rows, ({ ability }, row) => ability.can(WRITE, subject('Doc', { ...row }))),
      oursBuilt: askEach(users, rows, ({ session }, row) => can(session, WRITE, { kind: 'doc', ...row }).allowed),
    })
    const ns = name => (median(times[name]) * 1e6 / rows.length).toFixed(0)
    lines.push([`${way}, subject made beforehand`, ns('caslReady'), ns('oursReady'), describeRatio(times.oursReady, times.caslReady)])
    lines.push([`${way}, subject made in the call`, ns('caslBuilt'), ns('oursBuilt'), describeRatio(times.oursBuilt, times.caslBuilt)])
  }
  dispose()
  printTable('One decision on a record', ['', 'CASL ns', '`can()` ns', 'Times CASL\'s (range)'], lines)
}
