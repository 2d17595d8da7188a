import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { publishDocument, useIssuer } from '../../auth/tokens/broker'

export default defineAuthorizedHandler('public', async event => publishDocument(event, await (await useIssuer()).publishedKeys()))
