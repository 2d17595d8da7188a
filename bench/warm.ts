import { DatabaseSync } from 'node:sqlite'
import { identityPathBeside } from '../server/auth/providers/local/settings'
import { deriveAppSecret } from '../server/auth/settings/secret'
import { startConvexStandIn } from '../tests/stand-ins/convex'
import { callerOf, signedInCaller } from '../tests/support/api'
import { compare } from './load'
import { baseline, betterAuthPeer, numbers, startClerk, stockClerk } from './peers'
import { seedBetterAuthUser, startFastIssuer, USERS } from './people'
import { startApp, stopLater } from './servers'

const WRITES_PER_SECOND = 20
const RELEASED_COMMIT = 'cb448bd'

/** Each gives the server's settings, and then the header of each user. */
const PROVIDERS = {
  async jwt() {
    const { env, headerFor } = await startFastIssuer('RS256')
    return { env, headersOn: () => numbers(USERS).map(headerFor) }
  },
  async clerk() {
    const { env, headerFor } = await startClerk()
    return { env, headersOn: server => numbers(USERS).map(number => headerFor(number, server.url)) }
  },
  local: () => ({
    env: {},
    async headersOn(server) {
      await callerOf(server).get('/api/auth/session') // creates the file
      const database = new DatabaseSync(identityPathBeside(server.env.NUXT_AUTH_SQLITE_PATH))
      database.exec('PRAGMA synchronous = OFF')
      const cookies = { secret: deriveAppSecret(server.env, 'gatehouse:local'), cookiePrefix: 'gatehouse' }
      const headers = numbers(USERS).map(number => seedBetterAuthUser(database, cookies, number))
      database.close()
      return headers
    },
  }),
}

/** `env` may select a store. The default is a SQLite file of the server's own. */
export async function gatehouse(providerId, env, { app = 'gatehouse', commit } = {}) {
  const provider = await PROVIDERS[providerId]()
  const server = await startApp(app, { ...provider.env, ...env }, commit)
  const visitors = []
  for (const header of await provider.headersOn(server)) {
    const { workspaceId } = await signedInCaller(server, Object.fromEntries([header]))
    visitors.push({ header, workspaceId })
  }

  // A fast answer counts only if a wrong request is still refused.
  const { status } = await callerOf(server, Object.fromEntries([visitors[0].header])).get(`/api/workspaces/${visitors[1].workspaceId}`)
  if (status !== 403) throw new Error(`Another user's workspace answered ${status}.`)
  return { name: `\`${providerId}\``, server, visitors }
}

async function withKeys({ server, visitors: people }) {
  const visitors = []
  for (const { workspaceId, header } of people) {
    const wanted = { name: 'Bench', scopes: ['workspace.read'], expiresInDays: 1 }
    const { body } = await callerOf(server, Object.fromEntries([header])).post(`/api/workspaces/${workspaceId}/api-keys`, wanted)
    visitors.push({ workspaceId, header: ['x-api-key', body.key] })
  }
  return { name: 'API key', server, visitors }
}

/** One of the workspaces is renamed over and over meanwhile. */
export function withWrites({ server, visitors }) {
  const [{ workspaceId, header }] = visitors
  const rename = name => callerOf(server, Object.fromEntries([header])).patch(`/api/workspaces/${workspaceId}`, { name })
  function beside() {
    const writes = []
    const timer = setInterval(() => writes.push(rename(`Name ${writes.length}`)), 1000 / WRITES_PER_SECOND)
    return async () => {
      clearInterval(timer)
      if ((await Promise.all(writes)).some(({ status }) => status !== 200)) throw new Error('A write failed.')
      await rename('My workspace')
    }
  }
  return { name: `\`jwt\`, beside ${WRITES_PER_SECOND} writes a second`, server, visitors, beside }
}

async function subjectsOn(newStore) {
  const jwt = await gatehouse('jwt', await newStore())
  return [await gatehouse('clerk', await newStore()), await gatehouse('local', await newStore()), jwt, await withKeys(jwt), withWrites(jwt)]
}

async function newConvex() {
  const convex = await startConvexStandIn()
  stopLater(convex.close)
  return convex.env
}

export async function warmOnSqlite() {
  await compare('Warm requests on SQLite', [await baseline(), ...await subjectsOn(() => ({})), await stockClerk(), await betterAuthPeer()])
}

export async function warmOnConvex() {
  await compare('Warm requests on the Convex stand-in', [await baseline(), ...await subjectsOn(newConvex)])
}

/** What a warm request that uses none of the newer features has lost since a commit. */
export async function warmSince() {
  const commit = process.env.BENCH_SINCE ?? RELEASED_COMMIT
  for (const providerId of ['jwt', 'local']) {
    const earlier = { ...await gatehouse(providerId, {}, { commit }), name: `\`${providerId}\` at ${commit}` }
    await compare(`Warm \`${providerId}\` requests on SQLite, beside ${commit}`, [earlier, await gatehouse(providerId, {})])
  }
}
