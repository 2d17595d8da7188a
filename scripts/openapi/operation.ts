import type { RouteDeclaration } from '../../server/auth/guards/declaration'
import { isCapability } from '../../shared/access/roles'
import { idSchema } from '../../shared/input'
import { referTo } from './answer'
import type { Answer } from './answer'
import { toJsonSchema } from './json-schema'
import { PATH_EXAMPLES } from './samples'

export interface RouteNotes {
  summary: string
  answer: Answer | { csv: string } | { status: 302 | 303, to: string, location: string }
  /** An example. */
  body?: object
  /** Default: JSON. */
  bodyType?: string
  /** An example. */
  query?: Readonly<Record<string, unknown>>
  /** Those that the route requires, each with an example. */
  headers?: Readonly<Record<string, string>>
}

/** Keyed as the provider keys them. Such a route has no declaration, so `takes` stands for one. */
export type ProviderRoutes = Readonly<Record<string, RouteNotes & { takes: RouteDeclaration<'public' | 'signed-in'> }>>

export interface Operation extends RouteNotes {
  /** In lower case. */
  method: string
  /** An OpenAPI template, like `/api/workspaces/{workspaceId}`. */
  path: string
  takes: RouteDeclaration
  /** The provider whose route it is. */
  provider?: string
}

const NEEDS: Readonly<Record<string, string>> = {
  'public': 'Open to anyone.',
  'signed-in': 'Needs sign-in.',
  'service': 'Needs a service key.',
}

export function describeOperation(operation: Operation): object {
  const { method, path, summary, provider, takes: { access } } = operation
  const shortPath = path.replace(/^\/api\//, '/')
  const needs = operation.headers ? 'Needs the headers below.' : NEEDS[access] ?? `Needs \`${access}\`.`
  const parameters = describeParameters(operation)
  const errors = listErrorStatuses(operation).map(status => [status, { $ref: `#/components/responses/${status}` }])

  return {
    'operationId': method + shortPath.replaceAll('{', 'by-').replace(/\W+(\w?)/g, (_match, letter: string) => letter.toUpperCase()),
    'tags': [provider ?? shortPath.split('/')[1]],
    summary,
    'description': provider ? `${needs} It exists only under the provider \`${provider}\`.` : needs,
    'x-access': access,
    'security': listSchemes(operation).map(scheme => ({ [scheme]: [] })),
    ...parameters.length > 0 && { parameters },
    ...describeBody(operation),
    'responses': {
      ...describeSuccess(operation),
      ...Object.fromEntries(errors),
      default: { $ref: '#/components/responses/Error' },
    },
  }
}

function listSchemes({ provider, takes: { access, apiKeys = access !== 'signed-in' } }: Operation): string[] {
  if (access === 'public') return []
  if (access === 'service') return ['serviceKey']
  if (provider) return ['sessionCookie']
  // A key holds no capability, so it would always be refused.
  const takesKeys = apiKeys && !isCapability(access)
  return ['sessionCookie', 'sessionBearer', ...takesKeys ? ['apiKeyHeader', 'apiKeyBearer'] : []]
}

function describeParameters({ path, provider, query: examples, headers = {}, takes: { access, params, query } }: Operation): object[] {
  const pathNames = [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => name)
  const declared = params && toJsonSchema(params).properties
  const { properties = {}, required = [] } = query ? toJsonSchema(query) : {}
  const takesWorkspaceHeader = !provider && access !== 'public' && access !== 'service' && !pathNames.includes('workspaceId')

  function describe(name: string, place: string, schema: unknown, example: unknown): object {
    return { name, in: place, required: place !== 'query' || required.includes(name), schema, example }
  }
  return [
    ...pathNames.map(name => describe(name, 'path', declared?.[name] ?? toJsonSchema(idSchema), PATH_EXAMPLES[name])),
    ...Object.entries(properties).map(([name, schema]) => describe(name, 'query', schema, examples?.[name])),
    ...Object.entries(headers).map(([name, example]) => describe(name, 'header', { type: 'string' }, example)),
    ...takesWorkspaceHeader ? [{ $ref: '#/components/parameters/workspace' }] : [],
  ]
}

function describeBody({ body: example, bodyType = 'application/json', takes: { body } }: Operation): object | undefined {
  if (!body) return undefined
  const content = { [bodyType]: { schema: toJsonSchema(body), example } }
  return { requestBody: { required: !body.safeParse(undefined).success, content } }
}

function describeSuccess({ answer }: Operation): object {
  if ('location' in answer) {
    const location = { required: true, schema: { type: 'string' }, example: answer.location }
    return { [answer.status]: { description: `Redirects to ${answer.to}.`, headers: { location } } }
  }
  if ('csv' in answer) {
    const content = { 'text/csv': { schema: { type: 'string' }, example: answer.csv } }
    return { 200: { description: 'Every match, streamed as a CSV file. The example is cut short.', content } }
  }
  const content = { 'application/json': { schema: { $ref: referTo(answer.name) }, example: answer.example } }
  return { 200: { description: 'Success.', content } }
}

/** Those that the declaration itself can cause. A handler's own fall under `default`. */
function listErrorStatuses({ takes: { access, params, query, body, writeLimit }, answer }: Operation): number[] {
  const refusesInput = (params || query || body) && !('location' in answer)
  return [
    ...refusesInput ? [400] : [],
    ...access === 'public' ? [] : [401],
    ...access === 'public' || access === 'service' ? [] : [403, 503],
    ...body ? [413] : [],
    ...writeLimit ? [429] : [],
  ]
}
