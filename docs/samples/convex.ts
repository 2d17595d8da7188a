// The parts of an app's `convex/` folder, in one file so that they compile together.
import { defineSchema } from 'convex/server'
import type { GenericDataModel, GenericQueryCtx } from 'convex/server'
import {
  convexReader, defineOperationFunctions, gatehouseTables, installAccess, requireCan, toConvexTables, workspaceOperations,
} from 'nuxt-gatehouse/convex'
import { gatehouseAuthProviders, readTrust } from 'nuxt-gatehouse/convex/auth'
import access from './gatehouse.access'
import { notes } from './notes'

// #region files
// convex/schema.ts
export default defineSchema({ ...gatehouseTables, ...toConvexTables([notes]) })

// convex/gatehouse.ts
installAccess(access)
export const { read, write } = defineOperationFunctions(workspaceOperations)
// #endregion

export async function latestNotes(ctx: GenericQueryCtx<GenericDataModel>): Promise<unknown> {
  // #region query
  const { workspaceId } = await requireCan(ctx, 'workspace.read')
  return convexReader(ctx.db).list(notes.index.by_workspace, { equal: [workspaceId], order: 'desc' }, 20)
  // #endregion
}

// #region auth
export const config = { providers: gatehouseAuthProviders() } // the default export of convex/auth.config.ts
export const hasDirectAccess = readTrust().issuer !== undefined
// #endregion
