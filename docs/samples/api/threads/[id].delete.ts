import { eq } from 'drizzle-orm'
import { db, threads } from '../../db'

// #region route
const declaration = { access: 'workspace.write', record: { kind: 'thread', param: 'id' } } as const

export default defineAuthorizedHandler(declaration, async (event, { record }) => {
  await db.delete(threads).where(eq(threads.id, record.id))
  await dropShares(event, { kind: 'thread', id: record.id })
})
// #endregion
