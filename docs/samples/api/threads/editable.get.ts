import { toDrizzle } from 'nuxt-gatehouse/drizzle'
import { db, threads } from '../../db'

// #region route
export default defineAuthorizedHandler('signed-in', event =>
  listAllowed(event, 'workspace.write', 'thread', where => db.select().from(threads).where(toDrizzle(where, threads)).limit(50)))
// #endregion
