import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Validator } from '@seriousme/openapi-schema-validator'
import { createApp, defineEventHandler, toWebHandler } from 'h3'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { buildDocument, loadProviderRoutes } from '../../scripts/openapi/document'
import { OWN_ROUTES } from '../../scripts/openapi/own-routes'
import { loadRoutes } from '../../scripts/openapi/routes'
import { createClerkProvider } from '../../server/auth/providers/clerk/provider'
import { clerkSettings } from '../../server/auth/providers/clerk/settings'
import { providerRegistry } from '../../server/auth/providers/selected'
import { parseSettings } from '../../server/auth/settings/parse'
import { parseInput } from '../../shared/input'
import { startClerkStandIn } from '../stand-ins/clerk'
import { ROOT_DIR } from '../support/builds'
import { document, findAnswerFaults, findFaults, findOperation, operations } from '../support/openapi'

// To see which form a provider's route reads.
vi.mock('../../shared/input', async (importOriginal) => {
  const original = await importOriginal()
  return { ...original, parseInput: vi.fn(original.parseInput) }
})

const names = operations.map(({ name }) => name).sort()
const ownRoutes = (await loadRoutes(ROOT_DIR)).filter(({ method }) => method !== 'ALL').map(({ method, pattern, handler }) => (
  { name: `${method} ${pattern.replaceAll('[', '{').replaceAll(']', '}')}`, declaration: handler.declaration }
))
const providerRoutes = await loadProviderRoutes()

/** The paths of the parts of a schema that would accept anything. */
function findEmpty(schema, path) {
  if (schema?.anyOf) return schema.anyOf.flatMap(option => findEmpty(option, path))
  if (schema?.type === 'array') return findEmpty(schema.items, `${path}[]`)
  if (schema?.type !== 'object') return schema?.type ? [] : [path]
  const fields = Object.entries(schema.properties ?? {})
  return fields.length === 0 ? [path] : fields.flatMap(([name, field]) => findEmpty(field, `${path}.${name}`))
}

function parametersOf({ parameters = [] }, place, part) {
  return Object.fromEntries(parameters.filter(parameter => parameter.in === place).map(parameter => [parameter.name, parameter[part]]))
}

it('is up to date', async () => {
  expect(document, 'Run `npm run openapi`.').toEqual(await buildDocument())
})

it('is valid OpenAPI 3.1, whose references resolve and whose operations have ids of their own', async () => {
  const validator = new Validator()
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true })
  expect(validator.version).toBe('3.1')
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length)
  const usedSchemes = new Set(operations.flatMap(({ security }) => security.flatMap(Object.keys)))
  expect(usedSchemes).toEqual(new Set(Object.keys(document.components.securitySchemes)))
})

it('has notes on no route that is gone', () => {
  expect(Object.keys(OWN_ROUTES).sort()).toEqual(ownRoutes.map(({ name }) => name).sort())
})

it('has a schema for every field that a route declares', () => {
  for (const { name, declaration } of ownRoutes) {
    const operation = operations.find(other => other.name === name)
    const described = {
      params: parametersOf(operation, 'path', 'schema'),
      query: parametersOf(operation, 'query', 'schema'),
      body: operation.requestBody?.content['application/json'].schema.properties,
    }

    expect(operation['x-access']).toBe(declaration.access)
    for (const [part, fields] of Object.entries(described)) {
      const declared = Object.keys(declaration[part]?.shape ?? {})
      expect(declared.flatMap(field => findEmpty(fields?.[field], `${name} ${part}.${field}`))).toEqual([])
      if (declaration[part]) expect(Object.keys(fields)).not.toEqual([])
    }
  }
})

it.each([
  ['get', '/api/health', []],
  ['post', '/api/internal/decide', ['serviceKey']],
  ['post', '/api/workspaces', ['sessionCookie', 'sessionBearer']],
  ['post', '/api/workspaces/{workspaceId}/invitations', ['sessionCookie', 'sessionBearer']],
  ['get', '/api/admin/users', ['sessionCookie', 'sessionBearer']],
  ['get', '/api/workspaces/{workspaceId}', ['sessionCookie', 'sessionBearer', 'apiKeyHeader', 'apiKeyBearer']],
  ['get', '/api/auth/local/factors', ['sessionCookie']],
])('names the credentials that %s %s takes', (method, path, schemes) => {
  expect(document.paths[path][method].security.flatMap(Object.keys)).toEqual(schemes)
})

it('leaves out the chat', () => expect(Object.keys(document.paths).filter(path => path.includes('threads'))).toEqual([]))

describe('the examples', () => {
  it('are there for every required parameter, body and answer, and fit their schemas', () => {
    const faults = operations.flatMap(({ name, parameters = [], requestBody, responses }) => {
      const [{ content = {}, headers = {} }] = Object.values(responses)
      const parts = [
        ...parameters.filter(parameter => parameter.required || 'example' in parameter),
        ...[requestBody?.content ?? {}, content, headers].flatMap(Object.values),
      ]
      return parts.flatMap(({ schema, example }) => findFaults(schema, example)).map(fault => `${name}: ${fault}`)
    })
    expect(faults).toEqual([])
  })

  it('pass the routes\' own forms, which check more than a JSON Schema can', () => {
    const routes = [
      ...ownRoutes.map(({ name, declaration }) => ({ ...OWN_ROUTES[name], takes: declaration })),
      ...Object.values(providerRoutes).flatMap(Object.values),
    ]
    for (const { summary, takes, body, query = {} } of routes) {
      expect(takes.body?.safeParse(body).error, summary).toBeUndefined()
      expect(takes.query?.safeParse(query).error, summary).toBeUndefined()
    }
  })
})

describe('the check of an answer', () => {
  const members = findOperation('GET', '/api/workspaces/w/members')
  const [member] = members.responses[200].content['application/json'].example.items
  const pageWith = changes => Response.json({ items: [{ ...member, ...changes }], cursor: null })

  it.each([
    [pageWith({}), []],
    [pageWith({ passwordHash: 'x' }), ['/items/0 must NOT have additional properties passwordHash']],
    [pageWith({ role: undefined }), ['/items/0 must have required property \'role\'']],
    [pageWith({ joinedAt: 'today' }), ['/items/0/joinedAt must match format "date-time"']],
    [Response.json({}, { status: 201 }), ['the status is not described']],
    [new Response('Hello'), ['the type "text/plain" is not described']],
    [Response.json({ statusCode: 500, message: '', stack: [] }, { status: 500 }), ['must NOT have additional properties stack']],
  ])('finds %$: $1', async (answer, faults) => expect(await findAnswerFaults(members, answer)).toEqual(faults))
})

describe('the providers', () => {
  // Making a provider calls none of these.
  const NOWHERE = 'http://127.0.0.1:9'
  const directory = mkdtempSync(join(tmpdir(), 'gatehouse-'))
  const settings = {
    NUXT_PUBLIC_SITE_URL: 'http://localhost:9',
    NUXT_APP_SECRET: 'openapi-0123456789abcdef0123456789abcdef',
    NUXT_AUTH_STORE: 'sqlite',
    NUXT_AUTH_SQLITE_PATH: join(directory, 'gatehouse.sqlite'),
    NUXT_AUTH_GITHUB_CLIENT_ID: 'client',
    NUXT_AUTH_GITHUB_CLIENT_SECRET: 'secret',
    NUXT_AUTH_JWT_ISSUER: NOWHERE,
    NUXT_AUTH_JWT_AUDIENCE: 'app',
    NUXT_AUTH_JWT_JWKS_URL: NOWHERE,
    NUXT_AUTH_OIDC_ISSUER: NOWHERE,
    NUXT_AUTH_OIDC_CLIENT_ID: 'client',
    NUXT_AUTH_WORKOS_CLIENT_ID: 'client_01',
    NUXT_AUTH_WORKOS_API_KEY: 'sk_test_0123456789abcdef',
    NUXT_AUTH_WORKOS_API_URL: NOWHERE,
  }
  const providers = {}
  let clerk
  beforeAll(async () => {
    for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value)
    for (const id of providerRegistry.ids()) providers[id] = await providerRegistry.find(id).create({ settings })
    clerk = await startClerkStandIn()
    providers.clerk = await createClerkProvider(parseSettings(clerkSettings, clerk.env))
  })
  afterAll(async () => {
    await clerk?.close()
    rmSync(directory, { recursive: true, force: true })
  })

  it('have the routes that are described, and no other', () => {
    const served = Object.entries(providers).flatMap(([id, { routes = {} }]) => (
      Object.keys(routes).map(name => name.replace(' ', ` /api/auth/${id}`).replace(/github$/, '{provider}'))
    ))
    expect([...served, ...ownRoutes.map(({ name }) => name)].sort()).toEqual(names)
  })

  // The callbacks pick their parameters by hand.
  const localRoutes = Object.entries(providerRoutes.local).filter(([name]) => !name.includes('/callback/'))

  it.each(localRoutes)('local\'s %s reads the form, and needs the sign-in, that is described', async (name, { takes, body, query }) => {
    const [method] = name.split(' ')
    const route = defineEventHandler(async (event) => {
      try {
        await providers.local.routes[name](event)
        return 'served'
      }
      catch (error) {
        return error.code
      }
    })
    const url = `${settings.NUXT_PUBLIC_SITE_URL}/?${new URLSearchParams(query)}`
    // Without its body, a public route stops at its form.
    const sent = JSON.stringify((takes.access === 'signed-in' && body) || {})
    const request = { method, headers: { 'content-type': 'application/json' }, body: method === 'POST' ? sent : undefined }
    vi.mocked(parseInput).mockClear()
    const outcome = await (await toWebHandler(createApp().use(route))(new Request(url, request))).text()

    expect(vi.mocked(parseInput).mock.calls[0]?.[0]).toBe(takes.body ?? takes.query)
    expect(outcome === 'ERR_UNAUTHENTICATED', outcome).toBe(takes.access === 'signed-in')
  })
})

describe('docs/http-api.md', () => {
  const page = readFileSync(join(ROOT_DIR, 'docs/http-api.md'), 'utf8')

  it('has a row for every operation, and for no other', () => {
    const rows = page.split(/^#+ /m).flatMap((section) => {
      const prefixes = /^Under (.*?)[.:](?: |$)/m.exec(section)?.[1].match(/(?<=`)\/[^`]*/g) ?? ['']
      const routes = [...section.matchAll(/^\| `([A-Z]+) ([^`?]+)/gm)]
      return prefixes.flatMap(prefix => routes.map(([, method, path]) => `${method} ${prefix}${path}`))
    })
    expect(rows.sort()).toEqual(names)
  })

  it('shows calls whose answers fit the document', async () => {
    const calls = [...page.matchAll(/^```sh\n(curl [^`]*)```\n\n```json\n([^`]*)```/gm)]
    expect(calls).toHaveLength(page.match(/^curl /gm).length)
    for (const [, command, json] of calls) {
      const operation = findOperation(command.includes('--json') ? 'POST' : 'GET', /localhost:3000([^\s?']*)/.exec(command)[1])
      const body = JSON.parse(json)
      expect(await findAnswerFaults(operation, Response.json(body, { status: body.statusCode ?? 200 })), command).toEqual([])
    }
  })
})
