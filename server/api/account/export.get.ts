import { exportAccount } from '../../auth/account/export'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { sendDownload } from '../../auth/http/download'

export default defineAuthorizedHandler('signed-in', (event, { session }) =>
  sendDownload(event, { type: 'application/json', fileName: 'account.json' }, exportAccount(session)))
