// `npx jiti tests/formats/make.ts [CHECKOUT]` has a checkout's own code write the story to each of its stores, and keeps the
// result in tests/fixtures/formats. Run it once for each new version of a format. The default checkout is this one.
import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { symmetricEncrypt } from 'better-auth/crypto'
import { createJiti } from 'jiti'
import { ACCOUNT, APP_SECRET, FACTORS, writeStory } from './story'

const checkout = resolve(process.argv[2] ?? join(import.meta.dirname, '../..'))
const nitro = join(checkout, 'tests/support/nitro-runtime.ts')
const jiti = createJiti(join(checkout, 'package.json'), { alias: { 'nitropack/runtime': nitro, '#gatehouse/build': nitro } })
/** Gives {} for a file that the checkout does not have. */
const load = async path => existsSync(join(checkout, path)) ? jiti.import(join(checkout, path)) : {}

const siteSettings = { NUXT_PUBLIC_SITE_URL: 'http://127.0.0.1:3000', NUXT_APP_SECRET: APP_SECRET }
Object.assign(process.env, siteSettings)

const { builtInStores, builtInBackends = builtInStores } = await load('server/auth/stores/built-in.ts')
const { bindOperations } = await load('server/auth/stores/backend.ts')
const { workspaceOperations } = await load('domain/operations.ts')
const { chatOperations } = await load('layers/chat/backend/operations.ts')
const { identityMigrations } = await load('server/auth/providers/local/migrations.ts')
// The first release wrote its SQL by hand.
const { workspaceMigrations } = await load('server/auth/stores/sqlite/migrations.ts')
const { chatMigrations } = await load('layers/chat/backend/sqlite-migrations.ts')

// As the Convex stand-in has it. The story shares a record of one of its kinds.
const { installAccess } = await load('shared/access/roles.ts')
installAccess((await load('tests/fixtures/probe/gatehouse.access.ts')).default)

async function signUp(settings, accountsFile, openerName) {
  const { createBetterAuth } = await load('server/auth/providers/local/better-auth.ts')
  const accounts = await (await load(`server/auth/providers/local/${accountsFile}`))[openerName]?.(settings)
  const created = await createBetterAuth(settings, accounts)
  const auth = created.auth ?? created
  const { user } = await auth.api.signUpEmail({ body: ACCOUNT })
  const reset = { identifier: 'reset-password:token', value: user.id, expiresAt: new Date(Date.now() + 3_600_000) }
  await (await auth.$context).internalAdapter.createVerificationValue(reset)
  if (identityMigrations.length > 1) await addFactors(await auth.$context, user.id)
  return user.id
}

async function addFactors({ adapter, secretConfig }, userId) {
  const { hashRecoveryCode } = await load('server/auth/providers/local/factor-plugins.ts')
  const secret = await symmetricEncrypt({ key: secretConfig, data: FACTORS.rawKey })
  const backupCodes = JSON.stringify([hashRecoveryCode(FACTORS.recoveryCode)])
  const app = await adapter.create({ model: 'twoFactor', data: { userId, secret, backupCodes, verified: true } })
  const key = { credentialID: 'a2V5', publicKey: 'cHVibGlj', counter: 2 ** 32 - 1, deviceType: 'multiDevice', backedUp: true }
  const passkey = await adapter.create({ model: 'passkey', data: { ...key, userId, name: 'Phone', createdAt: new Date(), verifiesUser: true } })
  await adapter.updateMany({ model: 'session', where: [{ field: 'userId', value: userId }], update: { twoFactorId: app.id, passkeyId: passkey.id } })
}

/** Gives each query with the answer that the checkout's code gave. */
async function tellStory(storeId, settings, localUserId) {
  const { open } = builtInBackends.find(({ id }) => id === storeId)
  const sets = {
    gatehouse: bindOperations(workspaceOperations, await open(settings, workspaceOperations, workspaceMigrations)),
    chat: bindOperations(chatOperations, await open(settings, chatOperations, chatMigrations)),
  }
  const reads = []
  for (const [set, operation, input] of await writeStory(sets, localUserId)) {
    reads.push({ set, operation, input, answer: await sets[set][operation](input) })
  }
  return toJsonLines(reads)
}

const toJsonLines = items => `[\n${items.map(item => JSON.stringify(item)).join(',\n')}\n]\n`
const quoteText = text => `'${text.replaceAll('\'', '\'\'')}'`

function requireRows(table, rows) {
  if (rows.length === 0) throw new Error(`${table} has no row. Add a step to tests/formats/story.ts.`)
  return rows
}

/** Text that git or an editor might change is written in hex. */
function toInserts(table, rows, fromHex) {
  function toLiteral(value) {
    if (value instanceof Date) return quoteText(value.toISOString())
    if (typeof value !== 'string') return String(value)
    return /[\p{C}\p{Zl}]/u.test(value) ? fromHex(Buffer.from(value).toString('hex')) : quoteText(value)
  }
  return requireRows(table, rows).map(row => `INSERT INTO ${table} VALUES (${Object.values(row).map(toLiteral).join(', ')})`)
}

const toScript = statements => statements.map(sql => `${sql.trim().replace(/;$/, '')};\n`).join('')

function dumpSqlite(path) {
  const database = new DatabaseSync(path, { readOnly: true })
  const entries = database.prepare(`SELECT type, name, sql FROM sqlite_schema WHERE name NOT GLOB 'sqlite_*'`).all()
  const inserts = entries.filter(({ type }) => type === 'table')
    .flatMap(({ name }) => toInserts(name, database.prepare(`SELECT * FROM ${name}`).all(), hex => `CAST(x'${hex}' AS TEXT)`))
  return toScript([...entries.map(({ sql }) => sql), ...inserts])
}

async function makeSqlite(directory) {
  const settings = { ...siteSettings, NUXT_AUTH_SQLITE_PATH: join(directory, 'store.sqlite') }
  const localUserId = await signUp(settings, 'sqlite-accounts.ts', 'openSqliteAccounts')
  const reads = await tellStory('sqlite', settings, localUserId)
  const files = {
    'sqlite.reads.json': reads,
    'sqlite.sql': dumpSqlite(settings.NUXT_AUTH_SQLITE_PATH),
    'identity.sql': dumpSqlite(join(directory, 'store.identity.sqlite')),
  }
  return { files, localUserId }
}

async function makeConvex(localUserId) {
  const convex = await (await load('tests/stand-ins/convex/index.ts')).startConvexStandIn()
  try {
    const reads = await tellStory('convex', convex.env, localUserId)
    const documents = []
    for (const table of Object.keys((await load('convex/schema.ts')).default.tables)) {
      documents.push(...requireRows(table, await convex.readTable(table)).map(document => [table, document]))
    }
    return { 'convex.reads.json': reads, 'convex.json': toJsonLines(documents) }
  }
  finally {
    await convex.close()
  }
}

/** The test server comes with no pg_dump, so the definitions are the statements that the checkout sends. */
async function makePostgres() {
  const postgres = await (await load('tests/support/postgres.ts')).startPostgres?.()
  if (!postgres) return {}
  const { prototype } = createRequire(join(checkout, 'package.json'))('pg').Client
  const { query } = prototype
  const definitions = []
  prototype.query = function (sql, ...rest) {
    if (/^\s*(?:CREATE|ALTER) /.test(sql)) definitions.push(sql)
    return query.call(this, sql, ...rest)
  }
  try {
    const settings = { ...siteSettings, ...postgres.env }
    const reads = await tellStory('postgres', settings, await signUp(settings, 'postgres-accounts.ts', 'openPostgresAccounts'))
    const inserts = []
    // Each after those that it refers to. Only sessions refer to a table that is newer than theirs.
    const listTables = `SELECT relid::regclass::text AS name FROM pg_stat_user_tables ORDER BY relname = 'identity_session', relid`
    for (const { name } of await postgres.query(listTables)) {
      const rows = await postgres.query(`SELECT * FROM ${name} ORDER BY 1`)
      inserts.push(...toInserts(name, rows, hex => `convert_from('\\x${hex}', 'UTF8')`))
      if ('seq' in rows[0]) inserts.push(`SELECT setval(pg_get_serial_sequence('${name}', 'seq'), ${rows.at(-1).seq})`)
    }
    return { 'postgres.reads.json': reads, 'postgres.sql': toScript([...definitions, ...inserts]) }
  }
  finally {
    await postgres.close()
  }
}

const versions = { gatehouse: workspaceOperations.version, chat: chatOperations.version, identity: identityMigrations.length }
const folder = join(import.meta.dirname, '../fixtures/formats', Object.entries(versions).flat().join('-'))
if (existsSync(folder)) throw new Error(`${folder} exists, and a fixture never changes.`)

const scratch = mkdtempSync(join(tmpdir(), 'gatehouse-fixture-'))
const { files: sqliteFiles, localUserId } = await makeSqlite(scratch).finally(() => rmSync(scratch, { recursive: true }))
const files = { ...sqliteFiles, ...await makeConvex(localUserId), ...await makePostgres() }
const commit = execFileSync('git', ['rev-parse', '--short', 'HEAD'], { cwd: checkout, encoding: 'utf8' }).trim()
files['about.json'] = `${JSON.stringify({ commit, versions, madeAt: new Date() })}\n`

mkdirSync(folder, { recursive: true })
for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
console.log(`Made ${folder}`)
