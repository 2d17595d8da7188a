import { inArray } from 'drizzle-orm'
import { z } from 'zod'
import { db, threads } from '../db'

// #region resource
export default defineResource({
  kind: 'thread',
  id: z.uuid(),
  load: ids => db.select().from(threads).where(inArray(threads.id, ids)),
  loadTimeoutMs: 2000,
})
// #endregion
