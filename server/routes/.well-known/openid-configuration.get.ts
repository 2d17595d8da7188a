import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { useSite } from '../../auth/settings/runtime'
import { publishDocument, useIssuer } from '../../auth/tokens/broker'
import { ALGORITHM } from '../../auth/tokens/key-material'

/** For verifiers only: nobody signs in here, so it names no endpoint for that. */
export default defineAuthorizedHandler('public', async (event) => {
  await useIssuer()
  const { url } = useSite()
  return publishDocument(event, {
    issuer: url,
    jwks_uri: `${url}/.well-known/jwks.json`,
    response_types_supported: ['id_token'],
    subject_types_supported: ['public'],
    id_token_signing_alg_values_supported: [ALGORITHM],
  })
})
