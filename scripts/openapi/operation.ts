import type { RouteDeclaration } from '../../server/auth/guards/authorized-handler'
import { isCapability } from '../../shared/access/roles'
import { idSchema } from '../../shared/input'
import { toJsonSchema } from './json-schema'

const NEEDS: Readonly<Record<string, string>> = {
  'public': 'Open to anyone.',
  'signed-in': 'Needs sign-in.',
  'service': 'Needs a service key.',
}

/** `path` is an OpenAPI template, like `/api/workspaces/{workspaceId}`. */
export function describeOperation(method: string, path: string, declaration: RouteDeclaration): object {
  const { access, body } = declaration
  const parameters = describeParameters(path, declaration)
  return {
    'operationId': method + path.replace(/^\/api\//, '/').replaceAll('{', 'by-').replace(/\W+(\w?)/g, (_match, letter: string) => letter.toUpperCase()),
    'tags': [path.replace(/^\/api\//, '/').split('/')[1]],
    'description': NEEDS[access] ?? `Needs \`${access}\`.`,
    'x-access': access,
    'security': listSchemes(declaration).map(scheme => ({ [scheme]: [] })),
    ...parameters.length > 0 && { parameters },
    ...body && { requestBody: { required: !body.safeParse(undefined).success, content: { 'application/json': { schema: toJsonSchema(body) } } } },
    'responses': {
      200: { description: 'Success.' },
      ...Object.fromEntries(listErrorStatuses(declaration).map(status => [status, { $ref: `#/components/responses/${status}` }])),
      default: { $ref: '#/components/responses/Error' },
    },
  }
}

function listSchemes({ access, apiKeys = access !== 'signed-in' }: RouteDeclaration): string[] {
  if (access === 'public') return []
  if (access === 'service') return ['serviceKey']
  // A key holds no capability, so it would always be refused.
  return ['sessionCookie', 'sessionBearer', ...apiKeys && !isCapability(access) ? ['apiKeyHeader', 'apiKeyBearer'] : []]
}

function describeParameters(path: string, { access, params, query }: RouteDeclaration): object[] {
  const pathNames = [...path.matchAll(/\{(\w+)\}/g)].map(([, name = '']) => name)
  const declared = params && toJsonSchema(params).properties
  const { properties = {}, required = [] } = query ? toJsonSchema(query) : {}
  const takesWorkspaceHeader = access !== 'public' && access !== 'service' && !pathNames.includes('workspaceId')

  return [
    ...pathNames.map(name => ({ name, in: 'path', required: true, schema: declared?.[name] ?? toJsonSchema(idSchema) })),
    ...Object.entries(properties).map(([name, schema]) => ({ name, in: 'query', required: required.includes(name), schema })),
    ...takesWorkspaceHeader ? [{ $ref: '#/components/parameters/workspace' }] : [],
  ]
}

/** Those that the declaration itself can cause. A handler's own fall under `default`. */
function listErrorStatuses({ access, params, query, body, writeLimit }: RouteDeclaration): number[] {
  return [
    ...params || query || body ? [400] : [],
    ...access === 'public' ? [] : [401],
    ...access === 'public' || access === 'service' ? [] : [403, 503],
    ...body ? [413] : [],
    ...writeLimit ? [429] : [],
  ]
}
