import { execFile, spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { chmodSync, chownSync, globSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import pg from 'pg'
import { assertNoSecrets, rememberSecrets } from './leaks'
import { findFreePort } from './loopback'
import { ensureProgram, findProgram, installFromDebian, writeCertificate } from './programs'

/** Neither Postgres nor PgBouncer runs as root. */
const USER = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : {}

function createOwnDirectory(prefix) {
  const directory = mkdtempSync(join(tmpdir(), prefix))
  if (USER.uid) chownSync(directory, USER.uid, USER.gid)
  return directory
}

/** Debian and Red Hat keep the server's programs off the PATH, in a folder for each version. */
function findBinaries() {
  const initdb = findProgram('initdb') ?? globSync(['/usr/lib/postgresql/*/bin/initdb', '/usr/pgsql-*/bin/initdb']).sort().at(-1)
  return initdb && dirname(realpathSync(initdb))
}

/** The folder of Postgres's programs: `POSTGRES_BIN`, else the system's, installed first where that can be done. */
export function ensurePostgres() {
  if (process.env.POSTGRES_BIN) return process.env.POSTGRES_BIN
  if (!findBinaries()) installFromDebian('postgresql')
  const binaries = findBinaries()
  if (!binaries) throw new Error('These tests need Postgres 15 or later. Install it, or set POSTGRES_BIN to the folder that holds its `initdb`.')
  return binaries
}

/** Resolves once the program has logged `readyText`. Gives a function that ends it with a signal. */
async function launch(program, args, directory, readyText) {
  const child = spawn(program, args, { ...USER, cwd: directory, env: { LC_ALL: 'C' }, stdio: ['ignore', 'ignore', 'pipe'] })
  const closed = once(child, 'close')
  const endWithUs = () => child.kill('SIGQUIT')
  process.once('exit', endWithUs)
  let log = ''
  const ready = new Promise(resolve => child.stderr.on('data', (chunk) => {
    log = (log + chunk).slice(-4000)
    if (log.includes(readyText)) resolve()
  }))
  if (await Promise.race([ready, closed])) throw new Error(`${program} did not start:\n${log}`)
  return async (signal) => {
    process.off('exit', endWithUs)
    child.kill(signal)
    await closed
  }
}

/**
 * A real Postgres on loopback, with one database that a user who is no superuser owns. Its locale does not sort by bytes,
 * and the password needs escaping. Commits wait for the disk only with `isDurable`.
 */
export async function startPostgres({ isDurable = false, hasTls = false, settings = {} } = {}) {
  const binaries = ensurePostgres()
  const directory = createOwnDirectory('gatehouse-postgres-')
  const port = await findFreePort()
  const dataDir = join(directory, 'data')
  const secret = randomBytes(16).toString('hex')
  const password = `p@ss/w#rd?%:${secret}`
  rememberSecrets(secret)

  const initArgs = ['-D', dataDir, '-U', 'postgres', '-E', 'UTF8', '--locale=C', '--locale-provider=icu', '--icu-locale=en', '--no-sync']
  await promisify(execFile)(join(binaries, 'initdb'), [...initArgs, '--auth-local=trust', '--auth-host=scram-sha-256'], { ...USER, cwd: directory })
  if (hasTls) {
    writeCertificate(directory)
    chmodSync(join(directory, 'key.pem'), 0o600)
    if (USER.uid) chownSync(join(directory, 'key.pem'), USER.uid, USER.gid)
  }
  const options = {
    port,
    listen_addresses: '127.0.0.1',
    unix_socket_directories: directory,
    fsync: isDurable,
    ...hasTls && { ssl: true, ssl_cert_file: join(directory, 'fullchain.pem'), ssl_key_file: join(directory, 'key.pem') },
    ...settings,
  }
  const args = ['-D', dataDir, ...Object.entries(options).flatMap(([name, value]) => ['-c', `${name}=${value}`])]
  let end

  async function start() {
    end = await launch(join(binaries, 'postgres'), args, directory, 'ready to accept connections')
  }

  /** By default as a crash would: with no checkpoint, so the next start recovers from the log. */
  async function stop(signal = 'SIGQUIT') {
    await end?.(signal)
    end = undefined
  }

  /** As the superuser. */
  async function query(sql, values, database = 'app') {
    const client = new pg.Client({ host: directory, port, user: 'postgres', database })
    await client.connect()
    return (await client.query(sql, values).finally(() => client.end())).rows
  }

  await start()
  await query(`CREATE USER app PASSWORD '${password}'`, [], 'postgres')
  await query('CREATE DATABASE app OWNER app', [], 'postgres')
  const url = `postgres://app:${encodeURIComponent(password)}@127.0.0.1:${port}/app`

  return {
    url,
    port,
    password,
    directory,
    env: { NUXT_AUTH_STORE: 'postgres', NUXT_AUTH_POSTGRES_URL: url },
    start,
    stop,
    query,
    /** With `checksForLeaks`, it first looks for credentials in the store's tables. */
    async close({ checksForLeaks = true } = {}) {
      try {
        // The `local` provider's own tables hold its session tokens.
        const tables = checksForLeaks && end ? await query(`SELECT tablename FROM pg_tables WHERE schemaname = 'gatehouse' AND tablename !~ '^identity_'`) : []
        const everyRow = tables.map(({ tablename }) => `SELECT to_jsonb(each)::text FROM gatehouse."${tablename}" AS each`).join(' UNION ALL ')
        if (everyRow) assertNoSecrets('the Postgres store', JSON.stringify(await query(everyRow)))
      }
      finally {
        await stop()
        rmSync(directory, { recursive: true, force: true })
      }
    },
  }
}

export const ensurePgBouncer = () => ensureProgram('pgbouncer')

/** In transaction mode, with fewer server connections than its clients have. */
export async function startPgBouncer(postgres) {
  const directory = createOwnDirectory('gatehouse-pgbouncer-')
  const port = await findFreePort()
  writeFileSync(join(directory, 'users.txt'), `"app" "${postgres.password}"\n`)
  writeFileSync(join(directory, 'pgbouncer.ini'), [
    '[databases]', `app = host=127.0.0.1 port=${postgres.port}`,
    '[pgbouncer]', 'listen_addr = 127.0.0.1', `listen_port = ${port}`, 'unix_socket_dir =', 'auth_type = scram-sha-256', 'auth_file = users.txt',
    'pool_mode = transaction', 'default_pool_size = 8', 'server_login_retry = 1',
  ].join('\n'))
  const end = await launch(findProgram('pgbouncer'), ['pgbouncer.ini'], directory, 'process up')
  const url = postgres.url.replace(`:${postgres.port}/`, `:${port}/`)

  return {
    url,
    env: { ...postgres.env, NUXT_AUTH_POSTGRES_URL: url },
    async close() {
      await end('SIGKILL')
      rmSync(directory, { recursive: true })
    },
  }
}
