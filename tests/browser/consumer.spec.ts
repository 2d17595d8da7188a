import { existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { extname, join } from 'node:path'
import { parseEnv } from 'node:util'
import { ConvexHttpClient } from 'convex/browser'
import { makeFunctionReference } from 'convex/server'
import { describeApp, installConsumer, IS_GIT_INSTALL, runIn } from '../consumer/install'
import { startClerkStandIn } from '../stand-ins/clerk'
import { startConvexStandIn } from '../stand-ins/convex'
import { runConvexCli } from '../stand-ins/convex/cli'
import { startIssuer } from '../stand-ins/issuer'
import { callerOf, signedInCaller } from '../support/api'
import { expect, hydrated, test } from '../support/browser'
import { listFiles } from '../support/builds'
import { fillSignIn } from '../support/clerk-forms'
import { newAccount, submitSignUp } from '../support/local-account'
import { startLoopbackServer } from '../support/loopback'
import { startServer } from '../support/server'
import { createWorkspace, switchWorkspace, workspaceIdIn } from '../support/workspace-journey'

// The app of `tests/consumer/app/`, outside the checkout. Its builds share one folder, so they take turns.
test.describe.configure({ mode: 'serial', timeout: 600_000 })

const ONLY_FROM_GIT = 'It is slow, and `npm run test:git` runs it.'
const HEADLESS = { HEADLESS: 'true' }
const AUTH_TEXT = /clerk|better-auth|\/api\/auth|\/api\/workspaces|x-workspace-id|\/sign-in|workspace\.write/i
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.json': 'application/json' }

let dir

test.beforeAll(async () => {
  test.setTimeout(600_000)
  dir = await installConsumer()
  await runIn(dir, ['gatehouse', 'init'])
})
test.afterAll(() => dir && rmSync(dir, { recursive: true }))

const filesMatching = (folder, pattern) => listFiles(join(dir, folder)).filter(file => pattern.test(readFileSync(file, 'latin1')))

/** The last build, with the `.env` that `init` wrote, but on a free port. */
async function serve(atEnd, env = {}) {
  const { NUXT_PUBLIC_SITE_URL: _, ...settings } = parseEnv(readFileSync(join(dir, '.env'), 'utf8'))
  const server = await startServer({ output: join(dir, '.output'), directory: dir, env: { ...settings, NUXT_AUTH_SQLITE_PATH: undefined, ...env } })
  atEnd(server.stop)
  return server
}

test('builds with what init wrote, and ships neither the secret, the chat nor the test kit', async () => {
  await runIn(dir, ['nuxt', 'build'])
  const secret = parseEnv(readFileSync(join(dir, '.env'), 'utf8')).NUXT_APP_SECRET
  expect(secret).toHaveLength(64)
  expect(filesMatching('.output', new RegExp(`${secret}|openRouterUrl|route-test|test-founder`))).toEqual([])
  expect(filesMatching('.output/public', /ConvexClient/)).toEqual([])
  expect(['layers', 'tests', 'convex/schema.ts'].filter(path => existsSync(join(dir, 'node_modules/nuxt-gatehouse', path)))).toEqual([])
})

test('signs in, switches workspace, and guards a page and a route with its own permission and policy', async ({ page, atEnd }) => {
  const server = await serve(atEnd)
  await page.goto(server.url)
  await hydrated(page)
  await expect(page.getByTestId('own-root')).toContainText('Hello, stranger')
  await page.getByRole('navigation', { name: 'Acme' }).getByRole('link', { name: 'Reports' }).click()
  await page.waitForURL('**/sign-in?redirect=/reports')
  // Tailwind has found the classes of our components under node_modules.
  await expect(page.getByRole('main')).toHaveCSS('row-gap', '24px')
  await page.getByRole('link', { name: /create|sign up/i }).click()
  await submitSignUp(page, newAccount())
  await expect(page.getByRole('heading', { name: 'Quarterly figures' })).toBeVisible()

  await page.goto(`${server.url}/w`)
  await hydrated(page)
  const firstName = await page.getByTestId('workspace-name').textContent()
  const readReports = async () => (await page.request.get(`${server.url}/api/reports`, { headers: { 'x-workspace-id': workspaceIdIn(page) } })).json()
  const row = page.getByRole('listitem').filter({ hasText: 'Export reports' })

  await createWorkspace(page, 'Frozen')
  await expect(row.getByTitle('This workspace is frozen.')).toBeVisible()
  await expect(row.locator('.iconify')).toHaveCSS('mask-image', /data:image\/svg/)
  expect(await readReports()).toMatchObject({ statusCode: 403, message: 'This workspace is frozen.' })
  await switchWorkspace(page, firstName)
  expect(await readReports()).toEqual({ workspace: firstName, role: 'owner' })

  await page.getByRole('link', { name: 'Notes' }).click()
  await expect(page.getByRole('heading', { name: 'Team notes' })).toBeVisible()
})

test('overrides a page and a component', async ({ atEnd }) => {
  const server = await serve(atEnd)
  expect((await callerOf(server).page('/forgot-password')).text).toContain('Ask the Acme help desk')
  expect((await callerOf(server).page('/sign-in')).text).toContain('Acme logo')
})

test('runs on its own provider, and the command grants its own capability', async ({ atEnd }) => {
  const server = await serve(atEnd, { NUXT_AUTH_PROVIDER: 'badge' })
  const grace = callerOf(server, { 'x-badge': 'grace' })
  expect((await callerOf(server).get('/api/reports')).status).toBe(401)
  expect((await grace.get('/api/reports')).status).toBe(200)
  expect((await grace.get('/api/billing')).status).toBe(403)

  await runIn(dir, ['gatehouse', 'grant', 'badge:grace', 'billing.manage'])
  expect((await grace.get('/api/billing')).body).toEqual({ plan: 'free' })
})

/** As docs/layer.md says to. */
async function deployToConvex(atEnd) {
  const convex = await startConvexStandIn({ isEmpty: true, evaluatesAfresh: true })
  atEnd(convex.close)
  const manifest = JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8'))
  writeFileSync(join(dir, 'package.json'), JSON.stringify({ ...manifest, dependencies: { ...manifest.dependencies, convex: '*' } }))
  expect(await runConvexCli(dir, convex, ['deploy', '--yes'])).toContain('Deployed Convex functions')
  return convex
}

test('deploys the Convex files that init wrote, which serve the store and know its roles', async ({ atEnd }) => {
  const convex = await deployToConvex(atEnd)
  const server = await serve(atEnd, { ...convex.env, NUXT_AUTH_PROVIDER: 'badge' })
  convex.setVariables({ GATEHOUSE_ISSUER: server.url })
  const grace = callerOf(server, { 'x-badge': 'grace' })
  const { token } = (await grace.post('/api/auth/token', { providerId: 'convex' })).body
  const [member] = await convex.readTable('workspace_members')

  async function askAs(role) {
    await convex.backend.run(ctx => ctx.db.patch(member._id, { role }))
    const client = new ConvexHttpClient(convex.url, { auth: token, skipConvexDeploymentUrlCheck: true })
    return client.query(makeFunctionReference('reports:mine')).catch(error => error.data.code)
  }
  expect(await askAs('analyst')).toEqual({ userId: member.user_id, workspaceId: member.workspace_id, role: 'analyst' })
  expect(await askAs('editor')).toBe('ERR_FORBIDDEN')
  expect(convex.pushed().modules.map(({ source }) => source).join('').length).toBeLessThan(250_000)
})

test('tests its policy and its routes under its own vitest, with no config, and on no store that the environment names', async () => {
  const env = { NUXT_AUTH_STORE: 'sqlite', NUXT_AUTH_SQLITE_PATH: join(dir, 'untouched.sqlite') }
  expect(await runIn(dir, ['vitest', 'run', '--testTimeout=60000'], env)).toMatch(/Tests\s+8 passed/)
  expect(existsSync(env.NUXT_AUTH_SQLITE_PATH)).toBe(false)
})

test('signs two people in to one workspace of the production build, under its own Playwright', async ({ atEnd, launchOptions }) => {
  const { url } = await serve(atEnd)
  const env = { NUXT_PUBLIC_SITE_URL: url, LAUNCH_OPTIONS: JSON.stringify(launchOptions) }
  expect(await runIn(dir, ['playwright', 'test', '--timeout=120000'], env)).toContain('1 passed')
})

/** The installed package's helper, for this server. */
function signInAsOn(server) {
  const { signInAs } = createRequire(join(dir, 'package.json'))('nuxt-gatehouse/testing/playwright')
  return (page, role, { env, ...options } = {}) => signInAs(page, role, { rootDir: dir, env: { ...server.env, ...env }, ...options })
}

test('signs a page in on a site that is by invitation, as a verified sole owner with a capability', async ({ page, atEnd }) => {
  const server = await serve(atEnd, { NUXT_AUTH_SIGN_UP: 'invited' })
  const { userId, workspaceId } = await signInAsOn(server)(page, 'owner', { name: 'Ada', capabilities: ['billing.manage'] })
  const read = async path => (await page.request.get(server.url + path)).json()

  expect((await read('/api/auth/session')).session.user).toMatchObject({ id: userId, displayName: 'Ada', emailVerified: true })
  expect((await read(`/api/workspaces/${workspaceId}/members`)).items).toMatchObject([{ userId, role: 'owner' }])
  expect(await read('/api/billing')).toEqual({ plan: 'free' })
})

test('gives a role on Convex to someone who signs in by another provider', async ({ page, context, atEnd }) => {
  test.skip(!IS_GIT_INSTALL, ONLY_FROM_GIT)
  const [issuer, convex] = await Promise.all([startIssuer(), deployToConvex(atEnd)])
  atEnd(issuer.close)
  const server = await serve(atEnd, { ...issuer.env, ...convex.env, NUXT_AUTH_JWT_COOKIE: 'token' })
  const signIn = async () => context.addCookies([{ name: 'token', value: await issuer.mint({ sub: 'grace' }), url: server.url }])

  await expect(signInAsOn(server)(page, 'analyst')).rejects.toThrow('only under NUXT_AUTH_PROVIDER=local')
  await signInAsOn(server)(page, 'analyst', { signIn, workspaceName: 'Sales' })
  expect(await (await page.request.get(`${server.url}/api/reports`)).json()).toEqual({ workspace: 'Sales', role: 'analyst' })
})

test('refuses to sign a page in where that cannot work, and says why', async ({ page, atEnd }) => {
  const server = await serve(atEnd)
  const other = await serve(atEnd, { NUXT_AUTH_SQLITE_PATH: join(dir, 'other.sqlite') })
  const signInAs = signInAsOn(server)
  // It has no `request`, so nothing can be sent.
  await expect(signInAs({}, 'owner', { env: { NUXT_PUBLIC_SITE_URL: 'https://acme.test' } })).rejects.toThrow('not on this machine')
  await expect(signInAs(page, 'analist')).rejects.toThrow(/role.*analyst/)
  await expect(signInAs(page, 'owner', { env: { NUXT_APP_SECRET: 'x'.repeat(32) } })).rejects.toThrow('NUXT_APP_SECRET')
  await expect(signInAsOn(other)(page, 'owner', { env: { NUXT_AUTH_SQLITE_PATH: '.data/gatehouse.sqlite' } })).rejects.toThrow('does not use the store')
  await other.stop()
  await expect(signInAsOn(other)(page, 'owner')).rejects.toThrow('Nothing answers at')
})

test('passes the type check, in which each misspelt name is an error', async () => {
  test.skip(!IS_GIT_INSTALL, ONLY_FROM_GIT)
  expect(await runIn(dir, ['nuxt', 'typecheck'])).not.toContain('error')
})

test('generates a site with no auth code, whose pages work signed out', async ({ page, atEnd }) => {
  test.skip(!IS_GIT_INSTALL, ONLY_FROM_GIT)
  await runIn(dir, ['nuxt', 'generate'])
  expect(existsSync(join(dir, '.output/server'))).toBe(false)
  expect(filesMatching('.output/public', AUTH_TEXT)).toEqual([])
  expect(readFileSync(join(dir, '.output/public/reports/index.html'), 'utf8')).not.toContain('Quarterly figures')

  const site = await startLoopbackServer((request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost')
    const file = join(dir, '.output/public', pathname, extname(pathname) ? '' : 'index.html')
    if (existsSync(file)) response.writeHead(200, { 'content-type': TYPES[extname(file)] }).end(readFileSync(file))
    else response.writeHead(404).end()
  })
  atEnd(site.close)
  await page.goto(site.url)
  await hydrated(page)
  await expect(page.getByRole('main').getByRole('paragraph')).toHaveText(['Hello, stranger', 'May export: false', 'Export is closed'])
  await page.getByRole('link', { name: 'Reports' }).click()
  await expect(page.getByText('This page needs an account')).toBeVisible()
  await page.reload()
  await hydrated(page)
  await expect(page.getByText('This page needs an account')).toBeVisible()
})

test('headless, keeps the guard and <Can> but no UI, and leaves / to an app without pages', async () => {
  renameSync(join(dir, 'app/pages'), join(dir, 'pages-aside'))
  const app = await describeApp(dir, HEADLESS).finally(() => renameSync(join(dir, 'pages-aside'), join(dir, 'app/pages')))
  const ours = paths => paths.filter(path => path.includes('nuxt-gatehouse/')).map(path => path.split('nuxt-gatehouse/')[1])

  expect(app.modules).toContain('nuxt-gatehouse')
  expect(app.modules.filter(name => /@nuxt\/(?:ui|icon)/.test(name))).toEqual([])
  expect(ours([...app.css, app.errorComponent])).toEqual([])
  expect(app.pages).toEqual([expect.stringMatching(/^\/ .*empty-page/)])
  expect(ours(app.components)).toEqual(['app/components/Can.vue'])
  expect(ours(app.middleware)).toContain('app/middleware/00.gatehouse.global.ts')
})

if (IS_GIT_INSTALL) {
  test('built on Clerk, signs in with its form and keeps the workspace in Convex', async ({ page, atEnd }) => {
    await runIn(dir, ['nuxt', 'build'], { NUXT_AUTH_PROVIDER: 'clerk' })
    const [clerk, convex] = await Promise.all([startClerkStandIn(), deployToConvex(atEnd)])
    atEnd(clerk.close)
    const server = await serve(atEnd, { ...clerk.env, ...convex.env, NUXT_AUTH_PROVIDER: 'clerk', NUXT_AUTH_STORE: 'convex' })

    await page.goto(`${server.url}/reports`)
    await fillSignIn(page, clerk.addUser())
    await expect(page.getByRole('heading', { name: 'Quarterly figures' })).toBeVisible()
    expect(await (await page.request.get(`${server.url}/api/reports`)).json()).toEqual({ workspace: 'Ada\'s workspace', role: 'owner' })
    expect(await convex.readTable('workspaces')).toHaveLength(1)
  })

  test('headless on jwt and Convex, type-checks, builds in under 3 MB, and works with its own pages alone', async ({ page, context, atEnd }) => {
    await runIn(dir, ['nuxt', 'typecheck'], HEADLESS)
    await runIn(dir, ['nuxt', 'build'], HEADLESS)
    expect(filesMatching('.output/public', /--ui-primary|UButton|Create account/)).toEqual([])
    expect(listFiles(join(dir, '.output/server')).reduce((bytes, file) => bytes + statSync(file).size, 0)).toBeLessThan(3_000_000)
    await expect(serve(atEnd)).rejects.toThrow(/NUXT_AUTH_PROVIDER selects local, which this build leaves out/)

    const [issuer, convex] = await Promise.all([startIssuer(), deployToConvex(atEnd)])
    atEnd(issuer.close)
    const server = await serve(atEnd, { ...issuer.env, ...convex.env, NUXT_AUTH_JWT_COOKIE: 'token' })
    const token = await issuer.mint({ sub: 'ada' })
    const ada = await signedInCaller(server, { authorization: `Bearer ${token}` })
    const notes = `/w/${ada.workspaceId}/notes`
    expect((await ada.page(notes)).text).toContain('Team notes')
    expect((await callerOf(server).page(notes)).headers.get('location')).toMatch(/^\/sign-in/)
    expect((await ada.page('/sign-in')).status).toBe(404)

    await ada.post('/api/workspaces', { name: 'Frozen' })
    await context.addCookies([{ name: 'token', value: token, url: server.url }])
    await page.goto(server.url)
    await hydrated(page)
    await expect(page.getByText('Export is open')).toBeVisible()
    await page.getByRole('button', { name: 'Open Frozen' }).click()
    await expect(page.getByText('Export is closed')).toBeVisible()
    await page.getByRole('button', { name: 'Leave' }).click()
    await expect(page.getByText('Hello, stranger')).toBeVisible()
  })
}
