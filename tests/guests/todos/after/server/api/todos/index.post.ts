import { z } from 'zod'
import { db } from '../../db'
import { todos } from '../../db/schema'

const body = z.object({ title: z.string().min(1).max(200) })

export default defineAuthorizedHandler({ access: 'workspace.write', body }, async (_event, { session, body }) => {
  const [todo] = await db.insert(todos).values({ title: body.title, workspaceId: session.workspace.id }).returning()
  return todo
})
