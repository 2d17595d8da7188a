import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { writeDeclarations } from '../../modules/gatehouse/declarations'
import { defineAuthorizedHandler } from '../../server/auth/guards/authorized-handler'
import { findDeclarationFaults, loadDeclarationFaults } from '../../server/auth/guards/declaration'
import { coreSettings } from '../../server/auth/settings/core'
import { findSettingFaults } from '../../server/auth/settings/parse'
import { ROOT_DIR } from '../support/builds'

const IMPORTS = `import { z } from 'zod'; import { defineAuthorizedHandler } from '${ROOT_DIR}/server/auth/guards/authorized-handler'`
const routeWith = declaration => `${IMPORTS}\nconst base = { access: 'signed-in' }\nexport default defineAuthorizedHandler(${declaration}, () => 1)`

/** What a server with these files would say at start. */
async function faultsOf(route, otherFiles = {}) {
  mkdirSync(join(ROOT_DIR, '.test'), { recursive: true })
  const root = mkdtempSync(join(ROOT_DIR, '.test/declarations-'))
  onTestFinished(() => rmSync(root, { recursive: true }))
  for (const [name, text] of Object.entries({ 'server/api/todos.ts': route, ...otherFiles })) {
    mkdirSync(dirname(join(root, name)), { recursive: true })
    writeFileSync(join(root, name), text)
  }
  writeFileSync(join(root, 'list.ts'), writeDeclarations([join(root, 'server/api/todos.ts')], [join(root, 'server')], root))
  const { default: routes } = await import(join(root, 'list.ts'))
  return [...findDeclarationFaults(routes), ...await loadDeclarationFaults(routes)].join('\n')
}

it.each([
  [`{ permission: 'workspace.read' }`, /^server\/api\/todos.ts: .*"permission" is no key.*\n.*"access" is missing/],
  [`'workspace.raed'`, /"access" is "workspace.raed", which is none of public, .*workspace.read/],
  [`{ access: 'constructor' }`, /"access" is "constructor"/],
  [`{ access: ['workspace.read'] }`, /"access" must be a permission/],
  [`{ access: 'public', apiKeys: 'no' }`, /"apiKeys" must be true or false/],
  [`{ access: 'public', body: { name: z.string() } }`, /"body" must be a zod schema/],
  [`{ access: 'workspace.read', resource: { kind: 'note' } }`, /"resource" must be a function/],
  [`{ access: 'public', maxBodyBytes: '1mb' }`, /"maxBodyBytes" must be a number/],
  [`{ access: 'signed-in', writeLimit: 'high' }`, /"writeLimit" must be/],
  [`{ access: 'workspace.read', record: { kind: 'doc' } }`, /"record" must be \{ kind, param \}/],
  [`{ access: 'signed-in', record: { kind: 'doc', param: 'id' } }`, /"record" needs a permission/],
  [`{ access: 'workspace.read', record: { kind: 'doc', param: 'id' } }`, /the kind "doc", which gatehouse.access.ts does not declare/],
  [`{ access: 'workspace.read', record: { kind: 'DOC'.toLowerCase(), param: 'id' } }`, /the kind "doc", which/],
  [`() => 1`, /first argument must be/],
  [`{ ...base, querry: z.object({}) }`, /"querry" is no key/],
  [`['workspace', 'raed'].join('.')`, /"access" is "workspace.raed"/],
])('%s fails at start', async (declaration, fault) => expect(await faultsOf(routeWith(declaration))).toMatch(fault))

it.each([
  `'public'`,
  'base',
  `{ ...base, apiKeys: undefined }`,
  `{ access: 'deployment.admin', resource() {}, body: z.object({}), maxBodyBytes: 8 * 1024, writeLimit: 'content' } as const`,
])('%s starts', async declaration => expect(await faultsOf(routeWith(declaration))).toBe(''))

it('sees through the app\'s own wrapper', async () => {
  const wrapper = `${IMPORTS}\nexport const teamRoute = permission => defineAuthorizedHandler({ permission }, () => 1)`
  const route = `import { teamRoute } from '../utils/team'\nexport default teamRoute('workspace.read')`
  expect(await faultsOf(route, { 'server/utils/team.ts': wrapper })).toContain('"permission" is no key')
})

it('starts though a route fails to load for a reason of its own', async () => {
  expect(await faultsOf(`throw new Error('No database.')\n${routeWith('{ ...base }')}`)).toBe('')
})

it('throws where it is called without a handler', () => {
  expect(() => defineAuthorizedHandler({ access: 'public' })).toThrow('second argument must be the handler')
})

it.each(['*', 'https://*.example.com', 'null', 'admin.example.com', 'https://example.com/app', 'https://a.test,https://user@b.test'])(
  'NUXT_AUTH_ALLOWED_ORIGINS=%s fails at start',
  (origins) => {
    const faults = findSettingFaults(coreSettings, { NUXT_PUBLIC_SITE_URL: 'https://example.com', NUXT_AUTH_ALLOWED_ORIGINS: origins })
    expect(faults).toEqual([expect.stringContaining('NUXT_AUTH_ALLOWED_ORIGINS must list origins')])
  },
)
