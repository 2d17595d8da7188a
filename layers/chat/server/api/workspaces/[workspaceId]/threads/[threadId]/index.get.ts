import { can, defineAuthorizedHandler } from 'nuxt-gatehouse/server'
import { toThread } from '../../../../../../backend/threads'
import { aboutThread, asResource, isAuthorOfOpen, isDeletableByRole } from '../../../../../thread-route'

// It says what the caller may do, so that a page that polls it follows a change of their share.
export default defineAuthorizedHandler({ access: 'workspace.read', ...aboutThread }, async (_event, { session, record }) => {
  const writing = can(session, 'workspace.write', asResource(record))
  const mayShare = can(session, 'users.manage', asResource(record)).allowed
  const mayDelete = writing.allowed && (mayShare || isDeletableByRole(session, record))
  const maySetPrivacy = writing.allowed && !session.apiKey && (mayShare || await isAuthorOfOpen(session, record))
  return { ...toThread(record), access: { writing, mayShare, mayDelete, maySetPrivacy } }
})
