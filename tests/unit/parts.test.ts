import { join, relative } from 'node:path'
import { build } from 'esbuild'
import { afterEach, expect, it, vi } from 'vitest'
import { ENTRY_FILES, leaveOutParts } from '../../modules/gatehouse/parts'
import { selectBuild } from '../../modules/gatehouse/selection'
import { listFiles, ROOT_DIR } from '../support/builds'

const templates = vi.hoisted(() => [])
vi.mock('nuxt/kit', async original => ({ ...await original(), addServerTemplate: file => templates.push(file), addTemplate: () => ({}) }))

const leftOutBy = options => selectBuild({ options: { nitro: {}, runtimeConfig: {} } }, options).leftOut

/** The packages that these files reach, without going through the files in `cut`. */
async function listPackages(entryPoints, cut = []) {
  const emptyIfCut = ({ path }) => cut.includes(relative(ROOT_DIR, path)) ? { contents: '' } : undefined
  const { metafile } = await build({
    entryPoints,
    absWorkingDir: ROOT_DIR,
    bundle: true,
    splitting: true,
    format: 'esm',
    packages: 'external',
    external: ['#*'],
    tsconfigRaw: {},
    plugins: [{ name: 'cut', setup: ({ onLoad }) => onLoad({ filter: /\.ts$/ }, emptyIfCut) }],
    outdir: 'unwritten',
    write: false,
    metafile: true,
    logLevel: 'error',
  })
  const imported = Object.values(metafile.outputs).flatMap(({ imports }) => imports.filter(({ external }) => external).map(({ path }) => path))
  return [...new Set(imported)].filter(name => !name.startsWith('node:')).sort()
}

async function startWithout(leftOut, env, prepare = () => {}) {
  vi.resetModules()
  Object.assign((await import('../../testing/outside-nitro')).leftOut, leftOut)
  for (const [name, value] of Object.entries({ NUXT_PUBLIC_SITE_URL: 'http://localhost', ...env })) vi.stubEnv(name, value)
  await prepare()
  const [log, stop] = [vi.spyOn(console, 'error').mockImplementation(() => {}), vi.fn()]
  await (await import('../../server/auth/upkeep/startup')).start([], stop)
  expect(stop).toHaveBeenCalled()
  return log.mock.lastCall[0]
}

afterEach(() => void vi.unstubAllEnvs())

it('keeps everything unless it is given a list, and refuses a wrong one', () => {
  expect(leftOutBy({})).toEqual({ providers: [], stores: [], notifiers: [] })
  expect(leftOutBy({ stores: ['postgres'], notifiers: [] })).toEqual({ providers: [], stores: ['convex', 'sqlite'], notifiers: ['smtp', 'novu'] })
  expect(() => leftOutBy({ providers: ['jwt', 'locale'] })).toThrow(/gatehouse.providers names "locale".*local, jwt/)
  expect(() => leftOutBy({ stores: 'sqlite' })).toThrow('gatehouse.stores must be a list')
})

it('reaches no library of a part except through the files that a build replaces', async () => {
  const entries = ['api', 'middleware', 'plugins'].flatMap(folder => listFiles(join(ROOT_DIR, 'server', folder)))
  const cut = Object.values(ENTRY_FILES).flat().map(file => `server/auth/${file}.ts`)
  const libraries = (await listPackages(entries, cut)).filter(name => !name.startsWith('#'))
  expect(libraries).toEqual(['@opentelemetry/api', 'csv-stringify/sync', 'h3', 'jose', 'lru-cache', 'nitropack/runtime', 'ufo', 'zod'])
})

it('replaces a part with a file that loads, since the development server loads every file at start', async () => {
  leaveOutParts({ options: { alias: {} } }, { providers: [], stores: [], notifiers: ['smtp'] })
  expect(templates).toMatchObject([{ filename: join(ROOT_DIR, 'server/auth/notifier/smtp') }])
  expect(Object.keys(await import(`data:text/javascript,${templates[0].getContents()}`))).toEqual([])
})

it('lets the server API reach Nitro only through the module that the manifest supplies to tests', async () => {
  const packages = await listPackages(['server/auth/index.ts', ...listFiles(join(ROOT_DIR, 'server/api'))])
  expect(packages.filter(name => /^(?:#|nitro|nuxt)/.test(name))).toEqual(['#gatehouse/build'])
})

it('needs no vitest for the Playwright helper', async () => {
  const packages = await listPackages(['testing/playwright/index.ts'])
  expect(packages).toContain('zod')
  expect(packages).not.toContain('vitest')
})

it('does not start with a part that is left out, and names the setting and the option', async () => {
  const leftOut = { providers: ['clerk'], stores: ['convex'], notifiers: ['smtp'] }
  const log = await startWithout(leftOut, { NUXT_AUTH_PROVIDER: 'clerk', NUXT_AUTH_STORE: 'convex', NUXT_AUTH_SMTP_URL: 'smtp://127.0.0.1:1' })
  expect(log.split('\n').slice(1)).toEqual([
    /NUXT_AUTH_PROVIDER selects clerk.*gatehouse\.providers/,
    /NUXT_AUTH_STORE selects convex.*gatehouse\.stores/,
    /NUXT_AUTH_SMTP_URL selects smtp.*gatehouse\.notifiers/,
  ].map(pattern => expect.stringMatching(pattern)))
})

it('finds no fault with an app\'s own provider under an id that is left out', async () => {
  const register = async () => (await import('../../server/auth/providers/selected')).registerAuthProvider({ id: 'jwt', create: () => ({}) })
  const log = await startWithout({ providers: ['jwt'], stores: ['sqlite'] }, { NUXT_AUTH_PROVIDER: 'jwt', NUXT_AUTH_STORE: 'sqlite' }, register)
  expect(log).not.toContain('NUXT_AUTH_PROVIDER')
})
