import { unsupportedError } from '../../../../shared/errors'
import { pageQuery } from '../../../../shared/input'
import { defineAuthorizedHandler } from '../../../auth/guards/authorized-handler'
import { assertCan } from '../../../auth/guards/require'
import { useWorkspaceStore } from '../../../auth/stores/selected'

/** Where nearly everyone has a second factor, most of the store's pages are empty. */
const MAX_READS = 20

export default defineAuthorizedHandler({ access: 'plugins.manage', query: pageQuery }, async (event, { session, query }) => {
  // It names members, as their list does.
  assertCan(event, session, 'workspace.read')
  const store = await useWorkspaceStore()
  if (!store.listWithoutSecondFactor) throw unsupportedError('listWithoutSecondFactor')

  const request = { ...query, workspaceId: session.workspace.id, nowMs: Date.now() }
  let page = await store.listWithoutSecondFactor(request)
  for (let reads = 1; reads < MAX_READS && page.items.length === 0 && page.cursor !== null; reads++) {
    page = await store.listWithoutSecondFactor({ ...request, cursor: page.cursor })
  }
  return page
})
