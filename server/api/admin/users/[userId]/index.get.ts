import { z } from 'zod'
import { err } from '../../../../../shared/errors'
import { idSchema } from '../../../../../shared/input'
import { inEnglish } from '../../../../../shared/messages/english'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

const params = z.object({ userId: idSchema })

export default defineAuthorizedHandler({ access: 'deployment.users.manage', params }, async (_event, { params: { userId } }) => {
  const store = await useWorkspaceStore()
  const user = await store.getUser(userId)
  if (!user) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchUser'))
  return { ...user, onlyOwnerOf: await store.listWorkspacesDependingOn?.(userId) ?? [] }
})
