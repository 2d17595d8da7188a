// Holds answers to docs/openapi.json.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll } from 'vitest'
import { ROOT_DIR } from './builds'

// The `ajv` at the top of node_modules is ESLint's, which is too old for OpenAPI 3.1.
const requireAsValidator = createRequire(createRequire(import.meta.url).resolve('@seriousme/openapi-schema-validator'))
const Ajv = requireAsValidator('ajv/dist/2020')
const addFormats = requireAsValidator('ajv-formats')

export const document = JSON.parse(readFileSync(join(ROOT_DIR, 'docs/openapi.json'), 'utf8'))

export const operations = Object.entries(document.paths).flatMap(([path, methods]) => {
  const pattern = new RegExp(`^${path.replaceAll('.', '\\.').replace(/\{\w+\}/g, '[^/]+')}$`)
  return Object.entries(methods).map(([method, operation]) => ({ ...operation, name: `${method.toUpperCase()} ${path}`, pattern }))
})

const ajv = addFormats(new Ajv({ allErrors: true, allowUnionTypes: true, inlineRefs: false }))
for (const [name, schema] of Object.entries(document.components.schemas)) ajv.addSchema(withPlainNames(schema), name)
const validators = new Map()

function withPlainNames(schema) {
  return JSON.parse(JSON.stringify(schema).replaceAll('#/components/schemas/', ''))
}

/** What is wrong with `value`, by a schema of the document. */
export function findFaults(schema, value) {
  const key = JSON.stringify(schema)
  if (!validators.has(key)) validators.set(key, ajv.compile(withPlainNames(schema)))
  const validate = validators.get(key)
  if (validate(value)) return []
  return validate.errors.map(({ instancePath, message, params }) => `${instancePath} ${message} ${params.additionalProperty ?? ''}`.trim())
}

export function findOperation(method, path) {
  return operations.find(({ name, pattern }) => name.startsWith(`${method} `) && pattern.test(path))
}

export async function findAnswerFaults({ responses }, answer) {
  const listed = responses[answer.status] ?? (answer.status >= 400 ? responses.default : undefined)
  if (!listed) return ['the status is not described']
  const { content, headers = {} } = listed.$ref ? document.components.responses[listed.$ref.split('/').at(-1)] : listed
  if (!content) return Object.keys(headers).filter(name => !answer.headers.has(name)).map(name => `the header ${name} is missing`)

  const [type] = (answer.headers.get('content-type') ?? '').split(';')
  if (!content[type]) return [`the type "${type}" is not described`]
  return findFaults(content[type].schema, type === 'application/json' ? await answer.json() : await answer.text())
}

/**
 * Call it at the top of a file. Each answer that its tests fetch from a described route is then checked, and a wrong one fails the test.
 * Gives the names of the operations that have answered with a success.
 */
export function checkEveryAnswer() {
  const { fetch } = globalThis
  const succeeded = new Set()
  const faults = new Set()

  async function fetchAndCheck(target, init) {
    const answer = await fetch(target, init)
    const operation = findOperation(init?.method ?? 'GET', new URL(target.url ?? target).pathname)
    if (!operation) return answer
    for (const fault of await findAnswerFaults(operation, answer.clone())) faults.add(`${operation.name}, ${answer.status}: ${fault}`)
    if (answer.status < 400) succeeded.add(operation.name)
    return answer
  }

  // Not thrown by the fetch, whose caller may expect a rejection.
  function reportFaults() {
    const lines = [...faults]
    faults.clear()
    if (lines.length > 0) throw new Error(`Answers differ from docs/openapi.json:\n${lines.join('\n')}`)
  }

  beforeAll(() => void (globalThis.fetch = fetchAndCheck))
  afterEach(reportFaults)
  afterAll(() => {
    globalThis.fetch = fetch
    reportFaults()
  })
  return succeeded
}
