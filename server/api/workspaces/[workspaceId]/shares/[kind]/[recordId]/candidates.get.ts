import { searchQuery } from '../../../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../../../auth/guards/authorized-handler'
import { findCandidates } from '../../../../../../auth/records/candidates'
import { assertMayReview, requireSharedRecord, shareParams } from '../../../../../../auth/records/sharing'

const declaration = { access: 'signed-in', apiKeys: true, params: shareParams, query: searchQuery } as const

export default defineAuthorizedHandler(declaration, async (event, { session, query }) => {
  assertMayReview(session, await requireSharedRecord(event, session))
  return findCandidates(session, query.search)
})
