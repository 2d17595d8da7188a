import { randomBytes } from 'node:crypto'
import { brotliDecompressSync } from 'node:zlib'
import { convexToJson } from 'convex/values'
import { createRemoteJWKSet, jwtVerify } from 'jose'
import { assertNoSecrets } from '../../support/leaks'
import { sendJson, startLoopbackServer } from '../../support/loopback'
import { readProbePush } from './cli'
import { createDeployRoutes } from './deploy-api'
import { createDeployment } from './deployment'
import { analyzePush, readAuthProviders } from './push'
import { serveSubscriptions } from './sync'

const NOTHING_PUSHED = { modules: [], schema: { tables: [], schemaValidation: true }, functions: {} }
const INTERNAL_PERMISSIONS = {
  query: 'deployment:functions:runInternalQueries',
  mutation: 'deployment:functions:runInternalMutations',
  action: 'deployment:functions:runInternalActions',
}

/** The backend's answers to a call that it has not applied. */
export const REFUSALS = {
  conflict: [503, { code: 'OptimisticConcurrencyControlFailure', message: 'Documents changed while this mutation ran, and on every retry.' }],
  overload: [429, { code: 'TooManyConcurrentRequests', message: 'Too many concurrent requests.' }],
}

/**
 * A Convex deployment on loopback, for the real CLI and clients to talk to. It runs only what the CLI has bundled: the
 * probe app, or with `isEmpty` nothing until a deploy. `documents` are stored from the start, by table.
 * The backend evaluates the modules afresh for each call; that is slow, so here it takes `evaluatesAfresh`.
 */
export async function startConvexStandIn({ isEmpty = false, documents = {}, evaluatesAfresh = false } = {}) {
  const deployKey = `prod:stand-in|${randomBytes(24).toString('hex')}`
  const calls = []
  const variables = {}
  const faults = { losesNextWriteAnswer: false, delayMs: 0, refusesDeployKey: false, deployKeyRefusals: 0, deniedPermissions: [], nextRefusals: [] }
  let deployment = await createDeployment(NOTHING_PUSHED, { variables, documents })
  let issuers = []

  // In Convex's JSON form, since a commit's time is a bigint.
  const readTable = table => deployment.backend.run(ctx => ctx.db.query(table).collect()).then(convexToJson)
  const readTables = async () => Object.fromEntries(await Promise.all(deployment.tableNames.map(async name => [name, await readTable(name)])))
  const listAuthProviders = () => readAuthProviders(deployment.push.modules, variables)

  function reloadIssuers() {
    const custom = listAuthProviders().filter(({ type }) => type === 'customJwt')
    issuers = custom.map(provider => ({ ...provider, keys: createRemoteJWKSet(new URL(provider.jwks)) }))
  }

  async function prepare(push) {
    const next = await createDeployment(push, { variables, documents: await readTables(), evaluatesAfresh })
    return () => {
      deployment = next
      reloadIssuers()
      sync.rerunAll()
    }
  }

  function asAdmin(key) {
    if (key === deployKey && !faults.refusesDeployKey) return { isAdmin: true }
    faults.deployKeyRefusals++
    return undefined
  }

  async function asUser(token) {
    for (const { keys, issuer, applicationID, algorithm } of issuers) {
      const rules = { issuer, audience: applicationID, algorithms: [algorithm], typ: 'JWT', requiredClaims: ['sub', 'iat', 'exp'] }
      const verified = await jwtVerify(token, keys, rules).catch(() => null)
      if (!verified?.protectedHeader.kid) continue
      const { iss, sub, aud, iat, exp, jti, ...claims } = verified.payload
      return { isAdmin: false, identity: { ...claims, issuer: iss, subject: sub } }
    }
    return undefined
  }

  function authenticate(header) {
    if (!header) return { isAdmin: false }
    if (header.startsWith('Bearer ')) return asUser(header.slice('Bearer '.length))
    const prefix = `Convex ${deployKey}:`
    if (header.startsWith(prefix)) return { isAdmin: true, identity: JSON.parse(atob(header.slice(prefix.length))) }
    return asAdmin(header.slice('Convex '.length))
  }

  function refuseWithout(...needed) {
    const missing = needed.find(permission => faults.deniedPermissions.includes(permission))
    return missing && [403, { code: 'OperationNotPermitted', message: `You do not have permission to perform this operation (${missing}).` }]
  }

  async function answerCall(kind, { path, args: [args] }, caller) {
    const forbidden = caller.isAdmin && refuseWithout(
      caller.identity && 'deployment:functions:actAsUser',
      deployment.isInternal(path) && INTERNAL_PERMISSIONS[kind],
    )
    if (forbidden) return forbidden
    calls.push({ kind, path, operation: args.operation })
    if (faults.nextRefusals.length > 0) return faults.nextRefusals.shift()

    const result = await deployment.call(kind, path, args, caller)
    if (kind !== 'query') sync.rerunAll()
    if (kind !== 'query' && faults.losesNextWriteAnswer) {
      faults.losesNextWriteAnswer = false
      return []
    }
    if (faults.delayMs) await new Promise(resolve => setTimeout(resolve, faults.delayMs))
    return [200, result]
  }

  async function answer({ url, headers }, bytes) {
    const kind = /^\/api\/(query|mutation|action)$/.exec(url)?.[1]
    if (!(kind || deployRoutes[url]) || bytes.length === 0) return [404, { code: 'NotFound' }]
    const caller = await authenticate(headers.authorization)
    if (!caller || (!kind && !caller.isAdmin)) return [401, { code: 'BadAdminKey', message: 'The credential is not valid.' }]

    const body = JSON.parse(headers['content-encoding'] === 'br' ? brotliDecompressSync(bytes) : bytes)
    return kind ? answerCall(kind, body, caller) : refuseWithout('deployment:deploy') ?? deployRoutes[url](body)
  }

  const deployRoutes = createDeployRoutes({ variables, prepare })
  const http = await startLoopbackServer(async (request, response, _text, bytes) => {
    const [status, body] = await answer(request, bytes)
    if (status) sendJson(response, body, status)
    else request.socket.destroy()
  })
  const sync = serveSubscriptions(http.server, { call: (...args) => deployment.call(...args), asAdmin, asUser })

  if (!isEmpty) {
    const activate = await prepare(analyzePush(await readProbePush({ url: http.url, deployKey }), variables))
    activate()
    http.requests.length = 0
  }

  return {
    ...http,
    ...sync,
    deployKey,
    calls,
    faults,
    env: { NUXT_AUTH_STORE: 'convex', CONVEX_URL: http.url, CONVEX_DEPLOY_KEY: deployKey },
    /** The database, behind the functions' back. */
    backend: { run: task => deployment.backend.run(task) },
    readTable,
    readTables,
    /** The modules, schema and functions that are live. */
    pushed: () => deployment.push,
    listAuthProviders,
    /** Sets the deployment's environment variables, and evaluates the auth config again. */
    setVariables(values) {
      Object.assign(variables, values)
      reloadIssuers()
    },
    async close() {
      sync.dropSockets()
      await http.close()
      assertNoSecrets('the Convex store', JSON.stringify(await readTables()))
    },
  }
}
