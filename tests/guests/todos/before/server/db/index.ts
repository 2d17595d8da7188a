import { DatabaseSync } from 'node:sqlite'
import { drizzle } from 'drizzle-orm/sqlite-proxy'

const database = new DatabaseSync(process.env.TODOS_DATABASE)

export const db = drizzle(async (sql, params, method) => {
  const statement = database.prepare(sql)
  statement.setReturnArrays(true)
  return { rows: method === 'get' ? statement.get(...params) : statement.all(...params) }
})
