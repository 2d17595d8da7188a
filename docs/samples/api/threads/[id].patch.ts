import { eq } from 'drizzle-orm'
import { z } from 'zod'
import { db, threads } from '../../db'

// #region route
export default defineAuthorizedHandler({
  access: 'workspace.write',
  record: { kind: 'thread', param: 'id' },
  params: z.object({ id: z.uuid() }),
  body: z.object({ title: z.string().max(100) }),
  maxBodyBytes: 1024,
  apiKeys: false,
  writeLimit: 'content',
}, async (_event, { record, body }) => {
  await db.update(threads).set({ title: body.title }).where(eq(threads.id, record.id))
})
// #endregion
