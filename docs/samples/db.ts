import { drizzle } from 'drizzle-orm/node-postgres'
import { boolean, pgTable, text } from 'drizzle-orm/pg-core'

export const threads = pgTable('threads', {
  id: text().primaryKey(),
  workspaceId: text().notNull(),
  restricted: boolean().notNull(),
  authorId: text(),
  title: text().notNull(),
})

export const db = drizzle(process.env.DATABASE_URL!)
