import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { dispatch } from '../../cli/dispatch'
import { readEnvFile } from '../../cli/environment/env-file'
import { scratchDir } from '../launcher/scratch-dir'
import { listFiles } from '../support/builds'

const init = (rootDir: string) => dispatch(['init'], { rootDir, realEnv: {} })
const snapshot = (dir: string) => Object.fromEntries(listFiles(dir).map(file => [file, readFileSync(file, 'utf8')]))
const emptyApp = (files = {}) => scratchDir({ 'package.json': '{ "type": "module" }', ...files })

it('writes a private .env for the embedded pair, with a fresh secret that it never prints', async () => {
  const [dir, other] = [emptyApp(), emptyApp()]
  const [outcome] = [await init(dir), await init(other)]
  const settings = readEnvFile(join(dir, '.env'))

  expect(settings).toMatchObject({ SSR_AUTH_ENABLED: 'true', NUXT_AUTH_PROVIDER: 'local', NUXT_AUTH_STORE: 'sqlite', NUXT_APP_SECRET: expect.stringMatching(/^[\da-f]{64}$/) })
  expect(settings.NUXT_APP_SECRET).not.toBe(readEnvFile(join(other, '.env')).NUXT_APP_SECRET)
  expect(JSON.stringify(outcome)).not.toContain(settings.NUXT_APP_SECRET)
  expect(statSync(join(dir, '.env')).mode & 0o777).toBe(0o600)
  expect(readFileSync(join(dir, '.gitignore'), 'utf8').split('\n')).toEqual(expect.arrayContaining(['.env', '.data']))
  expect(readFileSync(join(dir, 'nuxt.config.ts'), 'utf8')).toContain('gatehouse: { isolate: true }')
})

it('changes nothing, and asks for nothing, the second time', async () => {
  const dir = emptyApp()
  const { json: first } = await init(dir)
  const before = snapshot(dir)
  expect((await init(dir)).json).toEqual({ written: [], skipped: first.written, byHand: [] })
  expect(snapshot(dir)).toEqual(before)
})

it('leaves an app\'s files alone, and says what each lacks', async () => {
  const dir = emptyApp({
    '.env': 'SSR_AUTH_ENABLED=1\r\nNUXT_AUTH_PROVIDER=jwt\r\nNUXT_AUTH_STORE=sqlite\r\nNUXT_PUBLIC_SITE_URL=https://acme.test\r\nNUXT_APP_SECRET=\r\n',
    '.gitignore': '.env.local\r\n/.data/\r\n',
    'nuxt.config.js': 'export default {}',
    'app/app.vue': '<template><NuxtWelcome /></template>',
    'convex/schema.ts': 'export default defineSchema({})',
    'convex/auth.config.js': 'export default { providers: [] }',
  })
  const before = snapshot(dir)
  const { json, lines } = await init(dir)

  expect(snapshot(dir)).toMatchObject(before)
  expect(json.written).toEqual(['gatehouse.access.ts', 'convex/gatehouse.ts'])
  expect(lines.filter(line => line.startsWith('  '))).toEqual([
    '.gitignore: add the line .env,', '.env: add NUXT_APP_SECRET=', 'nuxt.config.js: add extends', 'nuxt.config.js: add gatehouse: { isolate: true }',
    'convex/schema.ts: add ...gatehouseTables', 'convex/auth.config.js: add ...gatehouseAuthProviders()', 'app/app.vue: add <NuxtPage />',
  ].map(text => expect.stringContaining(text)))
})

it('writes nothing in a folder that is no app', async () => {
  const dir = scratchDir()
  await expect(init(dir)).rejects.toThrow('no package.json')
  expect(readdirSync(dir)).toEqual([])
})

it('writes nothing beside a Nuxt that is too old, and names the upgrade', async () => {
  const dir = emptyApp({ 'node_modules/nuxt/package.json': '{ "version": "4.4.8" }' })
  await expect(init(dir)).rejects.toThrow(/needs Nuxt 4\.5\.1 or later, and this app has 4\.4\.8.*nuxt upgrade/)
  expect(readdirSync(dir)).toEqual(['node_modules', 'package.json'])
})
