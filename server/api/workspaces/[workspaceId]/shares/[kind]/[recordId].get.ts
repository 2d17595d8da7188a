import { toRecordId } from '../../../../../../shared/access/records'
import { defineAuthorizedHandler } from '../../../../../auth/guards/authorized-handler'
import { assertMayReview, describeOffer, requireSharedRecord, shareParams } from '../../../../../auth/records/sharing'
import { useStoreMethod } from '../../../../../auth/stores/selected'

export default defineAuthorizedHandler({ access: 'signed-in', apiKeys: true, params: shareParams }, async (event, { session }) => {
  const listShares = await useStoreMethod('listShares')
  const record = await requireSharedRecord(event, session)
  assertMayReview(session, record)
  const items = await listShares({ workspaceId: session.workspace.id, kind: record.kind.name, recordId: toRecordId(record.row.id)! })
  return { items, cursor: null, ...describeOffer(session, record) }
})
