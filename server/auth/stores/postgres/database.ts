import pg from 'pg'
import type { PoolConfig } from 'pg'
import { parse, toClientConfig } from 'pg-connection-string'
import type { Value } from '../../../../domain/port'
import { err } from '../../../../shared/errors'
import { parseSettings } from '../../settings/parse'
import type { RawSettings } from '../../settings/raw'
import { instantiateOnce } from '../../settings/registry'
import type { SqlRow } from '../sql/port'
import { refusesTls, rethrowAsSettingFault } from './faults'
import { postgresSettings, toUrl } from './settings'

export type Query = (sql: string, values?: (Value | Value[])[]) => Promise<SqlRow[]>

/**
 * Nothing here outlives a transaction on the server: no SET, LISTEN, session lock or named statement.
 * So it works the same behind a pooler in transaction mode.
 */
export interface PostgresDatabase {
  readonly pool: pg.Pool
  readonly schema: string
  /** One statement, in a transaction of its own. */
  query: Query
  /** `begin` opens the transaction. It is given up after `timeoutMs`, counting the wait for a connection. */
  transaction: <Result>(begin: string, run: (query: Query) => Promise<Result>, timeoutMs?: number) => Promise<Result>
}

export const TIMEOUT_MS = 3500
const OLDEST_VERSION = 15
const MAX_CONNECTIONS = 10

const keysByTarget = new Map<string, object>()

/** One pool serves every operation set, and the `local` provider. */
export function connectToPostgres(settings: RawSettings): Promise<PostgresDatabase> {
  const { NUXT_AUTH_POSTGRES_URL: url, NUXT_AUTH_POSTGRES_SCHEMA: schema } = parseSettings(postgresSettings, settings)
  const target = `${schema} ${url}`
  if (!keysByTarget.has(target)) keysByTarget.set(target, {})
  return instantiateOnce(keysByTarget.get(target)!, () => open(url, schema).catch(rethrowAsSettingFault))
}

async function open(url: string, schema: string): Promise<PostgresDatabase> {
  const { config, isTlsOptional } = readUrl(url)
  return connect(config, schema).catch((error: unknown) => {
    if (isTlsOptional && refusesTls(error)) return connect({ ...config, ssl: false }, schema)
    throw error
  })
}

/** `sslmode` means what it does to `psql`, since that is what hosts print their URLs for. */
function readUrl(text: string): { config: PoolConfig, isTlsOptional: boolean } {
  const parameters = toUrl(text)!.searchParams
  const isTlsOptional = ['allow', 'prefer'].includes(parameters.get('sslmode') ?? '')
  const trustsSystem = parameters.get('sslrootcert') === 'system'
  if (trustsSystem) parameters.delete('sslrootcert')
  if (trustsSystem && parameters.get('sslmode') !== 'disable') parameters.set('sslmode', 'verify-full')
  else if (isTlsOptional || parameters.get('sslmode') === 'no-verify') parameters.set('sslmode', 'prefer')
  parameters.set('uselibpqcompat', 'true')

  try {
    const parsed = parse(`${text.split('?')[0]}?${parameters}`)
    // Only these: hosts add parameters for other clients, such as Prisma's.
    const { host, port, user, password, database, ssl, options, application_name } = toClientConfig(parsed)
    const enableChannelBinding = parameters.get('channel_binding') !== 'disable'
    return { config: { host, port, user, password, database, ssl, options, application_name, enableChannelBinding }, isTlsOptional }
  }
  catch (error) {
    const advice = error instanceof URIError
      ? 'In the password, write % as %25.'
      : 'Check its certificate files; sslmode=verify-ca needs sslrootcert.'
    throw err('ERR_SETTINGS', `NUXT_AUTH_POSTGRES_URL cannot be used. ${advice}`)
  }
}

async function connect(config: PoolConfig, schema: string): Promise<PostgresDatabase> {
  const types = new pg.TypeOverrides()
  // Our integers fit a number. The override is this pool's alone, so the app's own `pg` is left as it is.
  types.setTypeParser(pg.types.builtins.INT8, Number)
  const pool = new pg.Pool({
    ...config,
    types,
    fallback_application_name: 'gatehouse',
    max: MAX_CONNECTIONS,
    connectionTimeoutMillis: TIMEOUT_MS,
    keepAlive: true,
    allowExitOnIdle: true,
  })
  // A connection that breaks between two statements would end the process. The next statement reports it.
  pool.on('error', () => {})
  pool.on('connect', client => client.on('error', () => {}))

  const database: PostgresDatabase = {
    pool,
    schema,
    query: (sql, values) => withConnection(pool, TIMEOUT_MS, query => query(sql, values)),
    transaction: (begin, run, timeoutMs = TIMEOUT_MS) => withConnection(pool, timeoutMs, query => transact(query, begin, run)),
  }
  await checkServer(database).catch(async (error: unknown) => {
    await pool.end()
    throw error
  })
  return database
}

async function checkServer({ query }: PostgresDatabase): Promise<void> {
  const [server] = await query(`SELECT current_setting('server_version_num')::int / 10000 AS version, `
    + `current_setting('server_encoding') AS encoding`)
  const { version, encoding } = server as { version: number, encoding: string }
  if (version < OLDEST_VERSION) {
    throw err('ERR_SETTINGS', `NUXT_AUTH_POSTGRES_URL names Postgres ${version}. It must be ${OLDEST_VERSION} or later.`)
  }
  if (encoding !== 'UTF8') {
    throw err('ERR_SETTINGS', `NUXT_AUTH_POSTGRES_URL names a database in ${encoding}, which cannot keep every text. `
      + 'Create one in UTF8.')
  }
}

/** Closing the connection is the only way to stop waiting for a server that has gone silent. It also rolls back. */
async function withConnection<Result>(pool: pg.Pool, timeoutMs: number, run: (query: Query) => Promise<Result>): Promise<Result> {
  const startedAtMs = performance.now()
  const client = await pool.connect()
  let isHeld = true
  let isUsable = true

  function release(): void {
    if (isHeld) client.release(!isUsable)
    isHeld = false
  }

  const query: Query = async (sql, values) => {
    // A rule that is still running after its transaction has ended must not write into the next caller's.
    if (!isHeld) throw new Error('The transaction has ended, or has run out of time.')
    try {
      return (await client.query(sql, values)).rows ?? []
    }
    catch (error) {
      if (!(error instanceof pg.DatabaseError) || error.severity !== 'ERROR') isUsable = false
      throw error
    }
  }

  const deadline = timeoutMs === Infinity
    ? undefined
    : setTimeout(() => {
        isUsable = false
        release()
      }, timeoutMs - (performance.now() - startedAtMs))
  try {
    return await run(query)
  }
  finally {
    clearTimeout(deadline)
    release()
  }
}

async function transact<Result>(connection: Query, begin: string, run: (query: Query) => Promise<Result>): Promise<Result> {
  let isOpen = true
  let failure: { error: unknown } | undefined
  const query: Query = async (sql, values) => {
    if (!isOpen) throw new Error('The transaction has ended.')
    return connection(sql, values).catch((error: unknown) => {
      failure ??= { error }
      throw error
    })
  }

  try {
    await query(begin)
    const result = await run(query)
    // After a failed statement Postgres answers COMMIT by rolling back, with no error.
    if (failure) throw failure.error
    isOpen = false
    await connection('COMMIT')
    return result
  }
  catch (error) {
    isOpen = false
    await connection('ROLLBACK').catch(() => {})
    throw failure ? failure.error : error
  }
}
