import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'

export const todos = sqliteTable('todos', {
  id: integer().primaryKey(),
  workspaceId: text('workspace_id').notNull(),
  title: text().notNull(),
})
