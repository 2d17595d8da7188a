import { mkdtempSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import { startServer } from '../support/server'

/** A new database for the app, with each migration that it has so far. */
export function migrateTodos(guest) {
  const path = join(mkdtempSync(join(guest.dir, 'database-')), 'todos.sqlite')
  const folder = join(guest.dir, 'server/db/migrations')
  using database = new DatabaseSync(path)
  for (const file of readdirSync(folder).sort()) database.exec(readFileSync(join(folder, file), 'utf8'))
  return path
}

export async function serveTodos(guest, output, env) {
  return { ...await startServer({ output, env: { TODOS_DATABASE: migrateTodos(guest), ...env } }), output }
}
