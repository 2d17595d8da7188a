import { toSessionAnswer } from '../../../shared/session'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { resolveSessionContext } from '../../auth/session/resolve'

export default defineAuthorizedHandler('public', async event => toSessionAnswer(await resolveSessionContext(event)))
