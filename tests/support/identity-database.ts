import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { setTimeout as sleep } from 'node:timers/promises'

export const minutesAgo = minutes => new Date(Date.now() - minutes * 60_000).toISOString()

/** Runs SQL on a server's `local` accounts. It names a table like `{session}`, and a value like `$1`. */
export async function queryAccounts({ server, postgres }, sql, ...values) {
  if (postgres) return postgres.query(sql.replace(/\{(\w+)\}/g, 'gatehouse.identity_$1'), values)
  using database = new DatabaseSync(join(server.directory, 'gatehouse.identity.sqlite'), { timeout: 5000 })
  return database.prepare(sql.replace(/[{}]/g, '')).all(Object.fromEntries(values.map((value, at) => [`$${at + 1}`, value])))
}

/** Makes every session of an address as old as if it had been signed in, and left alone, `minutes` ago. */
export async function backdateSessions(site, email, minutes) {
  const times = [minutesAgo(minutes), minutesAgo(minutes - 7 * 24 * 60)]
  // The earlier expiry is what makes a server read a cached session again.
  const sql = `UPDATE {session} SET "createdAt" = $1, "updatedAt" = $1, "lastUsedAt" = NULL, "expiresAt" = $2
    WHERE "userId" = (SELECT id FROM {user} WHERE email = $3)`
  await queryAccounts(site, sql, ...times, email)
}

/** The same, and waits until `person`'s server has heard of it. */
export async function backdateSignIn(site, person, minutes) {
  await backdateSessions(site, person.email, minutes)
  const isHeard = async () => (await person.get('/api/auth/session')).body.session.authenticatedAt <= minutesAgo(minutes)
  while (!await isHeard()) await sleep(20)
}
