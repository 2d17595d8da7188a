import { createMongoAbility } from '@casl/ability'
import { can } from '../shared/access/can'
import { listWorkspacePermissions, permissionsOf } from '../shared/access/roles'
import { scopeToRequest } from '../shared/policies/scoped-session'
import { buildSession } from '../testing/sessions'
import { median } from './load'

// Run bundled, as on the server. Both answer the same questions for 1,000 users of three roles.

const CALLS = 6_000_000
const permissions = listWorkspacePermissions()
const roles = Array.from({ length: 1000 }, (_, at) => ['owner', 'editor', 'viewer'][at % 3])
const sessions = roles.map((role, at) => {
  const session = buildSession({ role, user: { id: `u${at}` } })
  return scopeToRequest({ session, policies: {} }, { timeMs: 0, credential: 'session' })
})
const abilities = roles.map(role => createMongoAbility(permissionsOf(role).map(action => ({ action, subject: 'Workspace' }))))

const CONTENDERS = {
  'CASL `can`': (user, permission) => abilities[user].can(permission, 'Workspace'),
  '`can()`, no filter': (user, permission) => can(sessions[user], permission).allowed,
}

function time(ask) {
  let allowed = 0
  const startedAt = performance.now()
  for (let call = 0; call < CALLS; call++) {
    const roleAt = Math.floor(call / permissions.length) % roles.length
    allowed += Number(ask(roleAt, permissions[call % permissions.length]))
  }
  return { allowed, ns: (performance.now() - startedAt) * 1e6 / CALLS }
}

const rounds = Array.from({ length: 7 }, () => Object.values(CONTENDERS).map(time))
if (rounds.some(([theirs, ours]) => theirs.allowed !== ours.allowed)) throw new Error('The two disagree.')
console.log('\n## One decision\n\n| | ns |\n|---|---|')
for (const [at, name] of Object.keys(CONTENDERS).entries()) {
  console.log(`| ${name} | ${median(rounds.map(round => round[at].ns)).toFixed(0)} |`)
}
