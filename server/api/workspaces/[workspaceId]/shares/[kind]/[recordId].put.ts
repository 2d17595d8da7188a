import { z } from 'zod'
import { parseRecordRole } from '../../../../../../shared/fields'
import { idSchema } from '../../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../../auth/guards/authorized-handler'
import { outlineOf } from '../../../../../auth/records/member-shares'
import { assertMayGive, granteeFields, requireSharedRecord, shareParams, toGrantee } from '../../../../../auth/records/sharing'
import { useStoreMethod } from '../../../../../auth/stores/selected'

const body = z.object({ ...granteeFields, role: idSchema })
const declaration = { access: 'signed-in', apiKeys: true, writeLimit: 'audited', params: shareParams, body } as const

export default defineAuthorizedHandler(declaration, async (event, { session, actor, body }) => {
  const setShare = await useStoreMethod('setShare')
  const record = await requireSharedRecord(event, session)
  const role = parseRecordRole(record.kind, body.role)
  assertMayGive(session, record, role)
  return setShare({ actor, workspaceId: session.workspace.id, record: outlineOf(record.kind, record.row), ...toGrantee(body), role })
})
