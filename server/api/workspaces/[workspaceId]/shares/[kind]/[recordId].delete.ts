import { z } from 'zod'
import { defineAuthorizedHandler } from '../../../../../auth/guards/authorized-handler'
import { outlineOf } from '../../../../../auth/records/member-shares'
import { assertMayReview, granteeFields, requireSharedRecord, shareParams, toGrantee } from '../../../../../auth/records/sharing'
import { useStoreMethod } from '../../../../../auth/stores/selected'

const declaration = { access: 'signed-in', apiKeys: true, params: shareParams, query: z.object(granteeFields) } as const

export default defineAuthorizedHandler(declaration, async (event, { session, actor, query }) => {
  const removeShare = await useStoreMethod('removeShare')
  const record = await requireSharedRecord(event, session)
  // A person needs no permission to give up a share of their own.
  if (query.userId !== actor.userId || session.apiKey) assertMayReview(session, record)
  await removeShare({ actor, workspaceId: session.workspace.id, record: outlineOf(record.kind, record.row), ...toGrantee(query) })
  return { ok: true }
})
