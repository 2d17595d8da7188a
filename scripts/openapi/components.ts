import { API_KEY_PREFIX } from '../../server/auth/settings/credentials'
import { REMEDIES } from '../../shared/access/decision'
import { STATUS_BY_ERROR_CODE } from '../../shared/errors'
import { WORKSPACE_HEADER } from '../../shared/session'

const ERROR_CODES = Object.entries(STATUS_BY_ERROR_CODE)

function errorResponse(description: string): object {
  return { description, content: { 'application/json': { schema: { $ref: '#/components/schemas/Error' } } } }
}

function listCodes(status: number): string {
  return ERROR_CODES.filter(([, other]) => other === status).map(([code]) => `\`${code}\``).join(', ')
}

export const components = {
  securitySchemes: {
    sessionCookie: { type: 'apiKey', in: 'cookie', name: 'gatehouse.session_token', description: 'The provider\'s session cookie. Its name depends on the provider; this is the name for `local` over http. A write must come from the site\'s own origin.' },
    sessionBearer: { type: 'http', scheme: 'bearer', description: 'The provider\'s session token, if the provider accepts one.' },
    apiKeyHeader: { type: 'apiKey', in: 'header', name: 'x-api-key', description: `An API key, \`${API_KEY_PREFIX}…\`. It acts in one workspace, within its scopes.` },
    apiKeyBearer: { type: 'http', scheme: 'bearer', description: 'The same API key, as a bearer token.' },
    serviceKey: { type: 'http', scheme: 'bearer', description: 'One of `NUXT_AUTH_SERVICE_KEYS`.' },
  },
  parameters: {
    workspace: { name: WORKSPACE_HEADER, in: 'header', required: false, description: 'The workspace to act in. Default: the one that the caller last chose.', schema: { type: 'string' } },
  },
  responses: {
    ...Object.fromEntries(ERROR_CODES.map(([, status]) => [status, errorResponse(listCodes(status))])),
    Error: errorResponse('Any other error.'),
  },
  schemas: {
    Error: {
      type: 'object',
      required: ['statusCode', 'message'],
      properties: {
        statusCode: { type: 'integer' },
        message: { type: 'string', description: 'For people. It may change.' },
        data: {
          type: 'object',
          description: 'Absent only from an unexpected failure.',
          required: ['code'],
          properties: {
            code: { type: 'string', enum: ERROR_CODES.map(([code]) => code) },
            permission: { type: 'string', description: 'The permission that was denied.' },
            deniedBy: { type: 'string', description: 'What denied the request.' },
            remedy: { type: 'string', enum: REMEDIES, description: 'What the person can do about a denial.' },
            stage: { type: 'string', description: 'With `ERR_AUTH`: the part that failed.' },
            retryAfterSeconds: { type: 'number', description: 'With `ERR_RATE_LIMITED`; also sent as `Retry-After`.' },
          },
        },
      },
    },
  },
}
