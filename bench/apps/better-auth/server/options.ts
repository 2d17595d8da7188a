import { DatabaseSync } from 'node:sqlite'
import { organization } from 'better-auth/plugins/organization'
import pg from 'pg'

function openSqlite(path) {
  const database = new DatabaseSync(path)
  database.exec('PRAGMA journal_mode = WAL')
  return database
}

/** `location` is a Postgres URL, or the path of a SQLite file. */
export function betterAuthOptions(location, secret) {
  const database = location.startsWith('postgres:') ? new pg.Pool({ connectionString: location }) : openSqlite(location)
  return {
    database,
    secret,
    baseURL: 'http://127.0.0.1',
    telemetry: { enabled: false },
    rateLimit: { enabled: false },
    plugins: [organization()],
  }
}
