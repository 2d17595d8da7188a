import { eq } from 'drizzle-orm'
import { db } from '../../db'
import { todos } from '../../db/schema'

export default defineAuthorizedHandler('workspace.read', (_event, { session }) =>
  db.select().from(todos).where(eq(todos.workspaceId, session.workspace.id)))
