import { can, defineAuthorizedHandler } from 'nuxt-gatehouse/server'
import { toThread } from '../../../../../../backend/threads'
import { isWorthOffering } from '../../../../../../shared/offers'
import { aboutThread, asResource, isAuthorOfOpen, isDeletableByRole } from '../../../../../thread-route'

// It says what to offer the caller, so that a page that polls it follows a change of their share.
export default defineAuthorizedHandler({ access: 'workspace.read', ...aboutThread }, async (_event, { session, record }) => {
  const writing = can(session, 'workspace.write', asResource(record))
  const mayWrite = isWorthOffering(writing)
  const mayShare = isWorthOffering(can(session, 'users.manage', asResource(record)))
  const mayDelete = mayWrite && (mayShare || isDeletableByRole(session, record))
  const maySetPrivacy = mayWrite && !session.apiKey && (mayShare || await isAuthorOfOpen(session, record))
  return { ...toThread(record), access: { writing, mayShare, mayDelete, maySetPrivacy } }
})
