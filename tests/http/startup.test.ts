import { chmodSync, chownSync, cpSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { describe, expect, it, onTestFinished } from 'vitest'
import { scratchDir } from '../launcher/scratch-dir'
import { startConvexStandIn } from '../stand-ins/convex'
import { callerOf } from '../support/api'
import { outputOf } from '../support/builds'
import { signUpByApi } from '../support/local-account'
import { startServer } from '../support/server'

const NOBODY = 65_534

async function start(options) {
  const server = await startServer(options)
  onTestFinished(server.stop)
  return server
}

/** How a server ends that finds a fault, which may be after it has begun to listen. */
function outcomeOf(options) {
  return start(options).then(async server => ({ exitCode: (await server.closed)[0], log: server.log() }), error => error)
}

describe('a built server', () => {
  it('exits naming each setting at fault, and repeats no value', async () => {
    const env = { NUXT_AUTH_PROVIDER: 'jwt', NUXT_AUTH_STORE: 'convex', NUXT_PUBLIC_SITE_URL: 'example.com', NUXT_APP_SECRET: 'too-short', NUXT_AUTH_SMTP_URL: 'hunter2' }
    const { exitCode, log } = await startServer({ env }).catch(error => error)
    expect(exitCode).toBe(1)
    expect(log.match(/(?<=^ {2}- )\w+/gm).sort()).toEqual([
      'CONVEX_DEPLOY_KEY', 'CONVEX_URL', 'NUXT_APP_SECRET', 'NUXT_AUTH_JWT_ISSUER', 'NUXT_AUTH_JWT_JWKS_URL', 'NUXT_AUTH_SMTP_URL', 'NUXT_PUBLIC_SITE_URL',
    ])
    expect(log).not.toMatch(/too-short|hunter2/)
  })

  it.each(['file/store.sqlite', 'file'])('exits when the SQLite path cannot hold a database (%s)', async (path) => {
    const { directory } = await start()
    writeFileSync(join(directory, 'file'), 'This is no database and no folder.')
    const outcome = await outcomeOf({ env: { NUXT_AUTH_SQLITE_PATH: join(directory, path) } })
    expect(outcome).toMatchObject({ exitCode: 1, log: expect.stringContaining('NUXT_AUTH_SQLITE_PATH') })
  })

  it('exits when the local provider\'s file is no database, and answers 503 while it is locked', async () => {
    const { directory } = await start()
    writeFileSync(join(directory, 'bad.identity.sqlite'), 'This is no database.')
    const outcome = await outcomeOf({ env: { NUXT_AUTH_SQLITE_PATH: join(directory, 'bad.sqlite') } })
    expect(outcome.exitCode).toBe(1)

    const holder = new DatabaseSync(join(directory, 'locked.identity.sqlite'))
    holder.exec('BEGIN EXCLUSIVE')
    const caller = callerOf(await start({ env: { NUXT_AUTH_SQLITE_PATH: join(directory, 'locked.sqlite') } }))
    const statuses = async () => [(await caller.get('/api/auth/session')).status, (await caller.post('/api/auth/local/sign-out')).status]
    expect(await statuses()).toEqual([503, 503])
    holder.close()
    expect(await statuses()).toEqual([200, 200])
  })

  it('exits when a SQLite file, or its folder, can be read and not written', async () => {
    // Modes do not bind root, so the server gives root up. It then needs a copy of the build that anyone can read.
    const isRoot = process.getuid() === 0
    const nodeFlags = isRoot ? ['--import', `data:text/javascript,process.setuid(${NOBODY})`] : []
    const output = scratchDir()
    chmodSync(output, 0o755)
    cpSync(outputOf('probe'), output, { recursive: true, verbatimSymlinks: true })

    const directory = scratchDir()
    if (isRoot) chownSync(directory, NOBODY, 0)
    const options = { output, directory, nodeFlags }
    const first = await startServer(options)
    await signUpByApi(first)
    await first.stop()

    for (const name of ['gatehouse.sqlite', 'gatehouse.identity.sqlite', '.']) {
      // As after a clean stop, or a restore: the last connection to close takes the write-ahead log away.
      for (const file of readdirSync(directory).filter(file => file.endsWith('.sqlite'))) {
        using database = new DatabaseSync(join(directory, file))
        database.exec('PRAGMA wal_checkpoint')
      }
      chmodSync(join(directory, name), 0o500)
      const outcome = await outcomeOf(options)
      for (const file of ['.', ...readdirSync(directory)]) chmodSync(join(directory, file), 0o700)
      expect(outcome, name).toMatchObject({ exitCode: 1, log: expect.stringMatching(/- NUXT_AUTH_SQLITE_PATH .* can be read but not written/) })
    }
  })

  it('exits when the Convex key may run queries and no mutations, with Convex\'s reason', async () => {
    const convex = await startConvexStandIn()
    onTestFinished(convex.close)
    convex.faults.deniedPermissions = ['deployment:functions:runInternalMutations']
    const { exitCode, log } = await outcomeOf({ env: convex.env })
    expect(exitCode).toBe(1)
    expect(log).toMatch(/- The store can be read but not written.*deployment:functions:runInternalMutations/)
  })

  it('goes on running when Convex is down at start', async () => {
    const convex = await startConvexStandIn()
    onTestFinished(convex.close)
    convex.setOutage('reset')
    const server = await start({ env: convex.env })
    await expect.poll(server.log).toContain('"stage":"store"')
    convex.setOutage()
    expect((await signUpByApi(server)).workspaceId).toBeTruthy()
  })

  it('exits when the site URL has a path that the app is not served under', async () => {
    const env = { NUXT_PUBLIC_SITE_URL: 'https://example.test/app' }
    expect(await outcomeOf({ env })).toMatchObject({ exitCode: 1, log: expect.stringMatching(/- NUXT_PUBLIC_SITE_URL .*NUXT_APP_BASE_URL/) })
    const caller = callerOf(await start({ env: { ...env, NUXT_APP_BASE_URL: '/app/' } }))
    expect((await caller.get('/app/.well-known/openid-configuration')).body.issuer).toBe('https://example.test/app')
  })

  it('forgives spaces, quotes, capitals and a trailing slash', async () => {
    const server = await start({ env: { NUXT_AUTH_PROVIDER: ' "Local" ', NUXT_AUTH_STORE: '\'SQLITE\'\r', NUXT_PUBLIC_SITE_URL: ' https://App.example.test/ ' } })
    const caller = callerOf(server, { origin: 'https://app.example.test' })
    expect((await caller.post('/api/auth/local/sign-out')).status).toBe(200)
    expect((await caller.page('/sign-in')).text).toContain('Forgot your password?')
  })
})

describe('the provider registry', () => {
  it.each(['no-such-provider', 'broken'])('reports ERR_AUTH for %s and signs nobody in', async (id) => {
    const caller = callerOf(await start({ env: { NUXT_AUTH_PROVIDER: id } }))
    expect((await caller.get('/api/auth/session')).body).toEqual({ authenticated: false, session: null })
    expect((await caller.get('/api/probe/state')).body.reports[0]).toMatchObject({ code: 'ERR_AUTH', tags: { domain: 'auth', stage: 'registry' } })
  })

  it('runs an app\'s own provider, once for a page and never for an asset', async () => {
    const caller = callerOf(await start({ env: { NUXT_AUTH_PROVIDER: 'header' } }), { 'x-user': 'ada' })
    const { text } = await caller.page('/probe')
    expect(text).not.toContain('inner:none')
    await caller.get(/\/_nuxt\/[^"]+\.js/.exec(text)[0])
    await caller.get('/_nuxt/missing.js')
    expect((await caller.get('/api/probe/state')).body.lookups).toBe(2) // the page, and this request
    expect((await caller.get('/api/auth/session', { 'x-life-ms': '-1' })).body.authenticated).toBe(false)
  })
})

it('exits on a route whose declaration is wrong, and names the file and the key', async () => {
  const starting = startServer({ env: { PROBE_DECLARATION: '{ "permission": "workspace.read" }' } })
  // A computed declaration is known only once its file has loaded, which may be after the server listens.
  const log = await starting.then(server => server.closed.then(server.stop).then(server.log), failure => failure.log)
  expect(log).toMatch(/cannot start:\n.*probe-declared.ts: .*"permission" is no key/)
})
