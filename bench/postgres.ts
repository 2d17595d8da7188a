import { createHmac, randomBytes } from 'node:crypto'
import { getMigrations } from 'better-auth/db/migration'
import { createStore } from '../tests/store/open'
import { startPostgres } from '../tests/support/postgres'
import { betterAuthOptions } from './apps/better-auth/server/options'
import { coldVisitors, MILLION } from './cold'
import { compare } from './load'
import { baseline, numbers } from './peers'
import { idOf, startFastIssuer, USERS } from './people'
import { startApp, stopLater } from './servers'
import { gatehouse, withWrites } from './warm'

/** `idOf` and `emailOf`, for the number `n`. */
const id = kind => `left(encode(sha256(('${kind}' || n)::bytea), 'hex'), 36)`
const EMAIL = `'user' || n || '@example.test'`

async function startDatabase() {
  // The default of 128 MB is for a machine far smaller than one that would hold a million users.
  const postgres = await startPostgres({ settings: { shared_buffers: '2GB', max_wal_size: '8GB' } })
  stopLater(() => postgres.close({ checksForLeaks: false }))
  return postgres
}

function fill(postgres, count, rowsByTable) {
  const inserts = Object.entries(rowsByTable).map(([table, row]) =>
    `INSERT INTO ${table} (${Object.keys(row).map(name => `"${name}"`)})
     SELECT ${Object.values(row)} FROM generate_series(0, ${count - 1}) AS n`)
  // As a replica, it skips the checks of references.
  return postgres.query(['SET session_replication_role = replica', ...inserts].join('; ')).then(() => postgres.query('VACUUM ANALYZE'))
}

/** A schema in which each user has an account and a workspace. Gives its settings. */
async function schemaWithUsers(postgres, count) {
  const schema = `users_${count}`
  const env = { ...postgres.env, NUXT_AUTH_POSTGRES_SCHEMA: schema }
  await createStore('postgres', env)
  const account = { provider: `'jwt'`, provider_user_id: id('sub'), email: EMAIL, email_verified_at: 1, profile_updated_at: 1 }
  await fill(postgres, count, {
    [`${schema}.users`]: { id: id('user'), email: EMAIL, invitation_epoch: 0, created_at: 1 },
    [`${schema}.auth_accounts`]: { id: id('account'), user_id: id('user'), ...account, created_at: 1 },
    [`${schema}.workspaces`]: { id: id('workspace'), name: `'My workspace'`, owner_user_id: id('user'), policies: `'{}'`, created_at: 1 },
    [`${schema}.workspace_members`]:
      { id: id('member'), workspace_id: id('workspace'), user_id: id('user'), role: `'owner'`, created_at: 1 },
  })
  return env
}

async function betterAuthPeer(postgres) {
  const env = { PEER_DATABASE: postgres.url, NUXT_APP_SECRET: idOf('secret', 0) }
  const options = betterAuthOptions(env.PEER_DATABASE, env.NUXT_APP_SECRET)
  await (await getMigrations(options)).runMigrations()
  await options.database.end()

  const salt = randomBytes(4).toString('hex')
  const times = { createdAt: 'now()', updatedAt: 'now()' }
  await fill(postgres, USERS, {
    '"user"': { id: id('sub'), name: `''`, email: EMAIL, emailVerified: true, ...times },
    'session': { id: id('session'), userId: id('sub'), token: id(salt), expiresAt: `now() + interval '7 days'`, ...times },
    'organization': { id: id('workspace'), name: `'My workspace'`, slug: id('workspace'), createdAt: 'now()' },
    'member': { id: id('member'), organizationId: id('workspace'), userId: id('sub'), role: `'owner'`, createdAt: 'now()' },
  })
  const visitors = numbers(USERS).map((number) => {
    const token = idOf(salt, number)
    const signed = `${token}.${createHmac('sha256', env.NUXT_APP_SECRET).update(token).digest('base64')}`
    return { workspaceId: idOf('workspace', number), header: ['cookie', `better-auth.session_token=${encodeURIComponent(signed)}`] }
  })
  return { name: 'Better Auth `hasPermission`, 1,000 users', server: await startApp('better-auth', env), visitors }
}

export async function warmOnPostgres() {
  const { env } = await startDatabase()
  const jwt = await gatehouse('jwt', env)
  const onSqlite = { ...await gatehouse('jwt', {}), name: '`jwt`, on SQLite' }
  await compare('Warm requests on Postgres', [onSqlite, jwt, withWrites(jwt), await baseline()])
}

export async function coldOnPostgres() {
  const [postgres, issuer] = [await startDatabase(), await startFastIssuer('RS256')]
  const manyUsers = Number(process.env.BENCH_USERS ?? MILLION)
  const [few, many] = [await schemaWithUsers(postgres, 10_000), await schemaWithUsers(postgres, manyUsers)]
  const subject = async (name, users, env) =>
    ({ name, server: await startApp('gatehouse', { ...issuer.env, ...env }), visitors: coldVisitors(issuer, users), isCold: true })
  const manyName = `${manyUsers.toLocaleString('en')} users`
  const uncached = { NUXT_AUTH_CACHE: 'false' }

  await compare('Cold requests on Postgres', [await betterAuthPeer(postgres), await subject(`\`jwt\`, ${manyName}`, manyUsers, many)])
  await compare('Cold requests on Postgres, by the size of the store', [
    await subject('10,000 users', 10_000, { ...few, ...uncached }),
    await subject(manyName, manyUsers, { ...many, ...uncached }),
  ])
}
