import { z } from 'zod'
import { API_KEY_PREFIX } from '../../server/auth/settings/credentials'
import { REMEDIES } from '../../shared/access/decision'
import { STATUS_BY_ERROR_CODE } from '../../shared/errors'
import { WORKSPACE_HEADER } from '../../shared/session'
import { describeNamedSchemas, named, referTo } from './answer'
import { count, text } from './answers'

const ERROR_CODES = Object.entries(STATUS_BY_ERROR_CODE)

const errorTags = z.object({
  permission: text.describe('The permission that was denied.'),
  reason: text.describe('As in an `AccessDecision`.'),
  deniedBy: text.describe('What denied the request.'),
  remedy: z.enum(REMEDIES).describe('What the person can do about a denial.'),
  domain: z.literal('auth').describe('With `ERR_AUTH`.'),
  stage: text.describe('With `ERR_AUTH`: the part that failed.'),
  status: count.describe('With `ERR_AUTH`: the status with which a hosted store refused.'),
  method: text.describe('With `ERR_UNSUPPORTED`: the method that the store lacks.'),
  retryAfterSeconds: z.number().describe('With `ERR_RATE_LIMITED`; also sent as `Retry-After`.'),
}).partial()

named('Error', z.object({
  error: z.literal(true).optional(),
  url: text.optional(),
  statusCode: count,
  statusMessage: text.optional(),
  message: text.describe('For people. It may change.'),
  data: z.object({ code: z.enum(ERROR_CODES.map(([code]) => code)), ...errorTags.shape })
    .optional()
    .describe('Absent only from an unexpected failure.'),
}))

const securitySchemes = {
  sessionCookie: {
    type: 'apiKey',
    in: 'cookie',
    name: 'gatehouse.session_token',
    description: 'The provider\'s session cookie. Its name depends on the provider; this is the name for `local` over http. '
      + 'A write must come from the site\'s own origin.',
  },
  sessionBearer: { type: 'http', scheme: 'bearer', description: 'The provider\'s session token, if the provider accepts one.' },
  apiKeyHeader: {
    type: 'apiKey',
    in: 'header',
    name: 'x-api-key',
    description: `An API key, \`${API_KEY_PREFIX}…\`. It acts in one workspace, within its scopes.`,
  },
  apiKeyBearer: { type: 'http', scheme: 'bearer', description: 'The same API key, as a bearer token.' },
  serviceKey: { type: 'http', scheme: 'bearer', description: 'One of `NUXT_AUTH_SERVICE_KEYS`.' },
}

const workspace = {
  name: WORKSPACE_HEADER,
  in: 'header',
  required: false,
  description: 'The workspace to act in. Default: the one that the caller last chose.',
  schema: { type: 'string' },
}

export function describeComponents(): object {
  const responses = Object.fromEntries(ERROR_CODES.map(([, status]) => [status, errorResponse(listCodes(status))]))
  return {
    securitySchemes,
    parameters: { workspace },
    responses: { ...responses, Error: errorResponse('Any other error.') },
    schemas: describeNamedSchemas(),
  }
}

function errorResponse(description: string): object {
  return { description, content: { 'application/json': { schema: { $ref: referTo('Error') } } } }
}

function listCodes(status: number): string {
  return ERROR_CODES.filter(([, other]) => other === status).map(([code]) => `\`${code}\``).join(', ')
}
