import type { Page } from '@playwright/test'
import { EMAIL_CODE, expiredClaims } from '../stand-ins/clerk'
import type { User } from '../stand-ins/clerk'
import { startClerkSite } from '../stand-ins/clerk/site'
import type { ClerkSite } from '../stand-ins/clerk/site'
import { expect, hydrated, test, watchForReload } from '../support/browser'
import { fillSignIn, submit } from '../support/clerk-forms'
import { startServer } from '../support/server'
import { expectWorkspace, walkThroughWorkspaces, workspaceIdIn } from '../support/workspace-journey'

let site: ClerkSite

async function signIn(page: Page, user = site.clerk.addUser()): Promise<User> {
  await page.goto(`${site.url}/sign-in`)
  await fillSignIn(page, user)
  await expectWorkspace(page, `${user.firstName}'s workspace`)
  await expect(userButton(page)).toBeVisible()
  return user
}

function userButton(page: Page) {
  return page.getByRole('button', { name: 'Open user menu' })
}

async function signOut(page: Page): Promise<void> {
  await userButton(page).click()
  await page.getByText('Sign out', { exact: true }).click()
}

async function expectSignInForm(page: Page): Promise<void> {
  await expect(page.getByLabel('Email address')).toBeVisible()
  await expect(page).toHaveURL(/\/sign-in/)
}

/** Swaps the token in each of the browser's session cookies. */
async function plantToken(page: Page, token: string): Promise<void> {
  const cookies = (await page.context().cookies()).filter(({ name }) => name.startsWith('__session'))
  expect(cookies).not.toEqual([])
  await page.context().addCookies(cookies.map(cookie => ({ ...cookie, value: token })))
}

async function expectHandshakeToRenew(page: Page, user: User): Promise<void> {
  await page.goto('about:blank') // clerk-js would renew the cookie itself
  await plantToken(page, site.tokenFor(user, expiredClaims()))
  const handshakesBefore = site.clerk.countCalls('/v1/client/handshake')

  const html = await (await page.goto(`${site.url}/probe`))!.text()
  expect(site.clerk.countCalls('/v1/client/handshake')).toBe(handshakesBefore + 1)
  expect(html).toContain(`email:${user.email}`)
  expect(html).toContain(`accessor:${user.id}`)
  expect(html).not.toContain('inner:none')
  await expect(page).toHaveURL(`${site.url}/probe`)
  await hydrated(page)
}

/** Runs in the page. With Clerk's scripts cached and the app's not, this order happens by itself. */
function holdHydrationUntilClerkLoads(): void {
  const page = window as { Clerk?: { loaded: boolean }, useNuxtApp?: () => { hook: (name: string, run: () => Promise<void>) => void } }
  const pause = (ms: number) => new Promise(resolve => setTimeout(resolve, ms))
  new MutationObserver((_changes, observer) => {
    if (!document.querySelector('script[data-clerk-publishable-key]')) return
    observer.disconnect()
    page.useNuxtApp!().hook('app:beforeMount', async () => {
      while (!page.Clerk?.loaded) await pause(20)
      await pause(300)
      document.documentElement.dataset.held = 'true'
    })
  }).observe(document, { childList: true, subtree: true })
}

test('under isolate, Clerk loads with our sign-in and for a member, and not for a stranger on the app\'s page', async ({ page, atEnd }) => {
  site = await startClerkSite({ env: () => ({ NUXT_PUBLIC_AUTH_ISOLATE: 'true' }) })
  atEnd(site.stop)
  const hasClerk = () => page.evaluate(() => document.querySelector('script[data-clerk-publishable-key]') !== null)
  await page.goto(`${site.url}/probe`)
  await expect(page.locator('#loaded')).toHaveText('loaded:true')
  expect(await hasClerk()).toBe(false)

  await page.getByRole('link', { name: 'To the workspace' }).click()
  await fillSignIn(page, site.clerk.addUser())
  await expectWorkspace(page, 'Ada\'s workspace')

  await page.goto(`${site.url}/probe`)
  await hydrated(page)
  await page.getByRole('button', { name: 'Probe sign-out' }).click()
  await expect(page.locator('#user')).toHaveText('user:none')
})

test.describe('on a production instance', () => {
  test.beforeAll(async () => void (site = await startClerkSite()))
  test.afterAll(() => site.stop())

  test('sign in, switch, hold two tabs, reload and sign out', async ({ page, context }) => {
    await page.goto(`${site.url}/w`)
    await expectSignInForm(page)
    const expectNoReloadOnSignIn = await watchForReload(page)
    await fillSignIn(page, site.clerk.addUser())
    await expectWorkspace(page, 'Ada\'s workspace')
    await expectNoReloadOnSignIn()
    await walkThroughWorkspaces(page, 'Ada\'s workspace')

    const otherTab = await context.newPage()
    await otherTab.goto(page.url())
    await expect(userButton(otherTab)).toBeVisible()
    await page.bringToFront()
    const expectNoReloadOnSignOut = await watchForReload(page)
    await signOut(page)
    await expectSignInForm(page)
    await expectSignInForm(otherTab)
    await expectNoReloadOnSignOut()
    expect((await page.request.get(`${site.url}/api/workspaces`)).status()).toBe(401)
  })

  test('Clerk\'s menu leads to the account page, where erasing ends the session at Clerk too', async ({ page }) => {
    await signIn(page)
    await userButton(page).click()
    await page.getByText('Your data on this site').click()
    await page.getByRole('button', { name: 'Erase my account' }).click()
    await page.getByLabel('to confirm').fill('erase')
    await page.getByRole('button', { name: 'Erase account' }).click()
    await expectSignInForm(page)
  })

  test('a wrong password is refused, and the right one returns to the page asked for', async ({ page, problems }) => {
    problems.allow(/status of 422.*attempt_first_factor/)
    const user = site.clerk.addUser()
    const { workspace } = (await site.withBearer(site.tokenFor(user)).get('/api/auth/session')).body.session
    const asked = `${site.url}/w/${workspace.id}/settings?from=mail&page=2`

    await page.goto(asked)
    await fillSignIn(page, { ...user, password: 'not the passphrase' })
    await expect(page.getByText('Password is incorrect.').first()).toBeVisible()
    expect((await page.request.get(`${site.url}/api/workspaces`)).status()).toBe(401)

    await page.reload()
    await submit(page, 'Password', user.password)
    await expect(page).toHaveURL(asked)
    await expect(userButton(page)).toBeVisible()
  })

  test('a link\'s fragment is kept through sign-in', async ({ page }) => {
    await page.goto(`${site.url}/account#data`)
    await expect(page).toHaveURL(/redirect=.*%23data/)
    await fillSignIn(page, site.clerk.addUser())
    await expect(page).toHaveURL(`${site.url}/account#data`)
  })

  test('sign-up verifies the address, and keeps the page asked for across the link', async ({ page }) => {
    await page.goto(`${site.url}/sign-in?redirect=${encodeURIComponent('/probe?from=mail')}`)
    await page.getByRole('link', { name: 'Sign up' }).click()
    await expect(page.getByRole('heading', { name: 'Create your account' })).toBeVisible()
    await page.getByLabel('Email address').fill('new@example.test')
    await submit(page, 'Password', 'a long enough passphrase')
    await expect.poll(() => [...site.clerk.instance.clients.values()].some(client => client.signUp?.codeSent)).toBe(true)
    await page.getByRole('textbox', { name: /verification code/i }).pressSequentially(EMAIL_CODE)

    await expect(page).toHaveURL(`${site.url}/probe?from=mail`)
    await expect(page.locator('#email')).toHaveText('email:new@example.test')
    await expect(page.locator('#workspaces')).toHaveText('workspaces:My workspace')

    await page.getByRole('button', { name: 'Probe sign-out' }).click()
    await expect(page.locator('#user')).toHaveText('user:none')
    await expect(page).toHaveURL(`${site.url}/probe?from=mail`)
  })

  test('no parameter sends someone off the site after sign-in', async ({ page, problems }) => {
    problems.allow(/not on one of the allowedRedirectOrigins/)
    const query = ['redirect', 'redirect_url', 'sign_in_force_redirect_url'].map(name => `${name}=https://elsewhere.example/`).join('&')
    await page.goto(`${site.url}/sign-in?${query}`)
    await fillSignIn(page, site.clerk.addUser())
    await expectWorkspace(page, 'Ada\'s workspace')
  })

  test('two people see only their own workspace, in two browsers or in turn in one', async ({ page, newPerson }) => {
    const gracesPage = await newPerson()
    await signIn(page)
    const grace = await signIn(gracesPage, site.clerk.addUser({ firstName: 'Grace' }))
    expect((await gracesPage.request.get(`${site.url}/api/workspaces/${workspaceIdIn(page)}`)).status()).toBe(403)

    await signOut(page)
    await fillSignIn(page, grace)
    await expectWorkspace(page, 'Grace\'s workspace')
  })

  test('an expired token is renewed by a handshake of either kind, for the page\'s inner fetch too', async ({ page }) => {
    const user = await signIn(page)
    for (const kind of ['token', 'nonce'] as const) {
      site.clerk.instance.handshake = kind
      await expectHandshakeToRenew(page, user)
    }
  })

  test('a tab that slept past its token renews the cookie before it calls the API', async ({ page }) => {
    const user = await signIn(page)
    await plantToken(page, site.tokenFor(user, expiredClaims()))
    // In one task, so that clerk-js cannot notice the new time first.
    const status = await page.evaluate(async () => {
      const now = Date.now
      Date.now = () => now() + 120_000
      return (await fetch('/api/workspaces')).status
    })
    expect(status).toBe(200)
  })

  test('a token for another origin opens nothing', async ({ page, context }) => {
    const token = site.tokenFor(site.clerk.addUser(), { azp: 'https://elsewhere.example' })
    await context.addCookies([{ name: '__session', value: token, url: site.url }, { name: '__client_uat', value: '1', url: site.url }])
    const response = await page.goto(`${site.url}/w`)
    expect(response!.url()).toContain('/sign-in')
    await expectSignInForm(page)
  })

  test('someone whom Clerk signs in but the server refuses is told so, and can sign out', async ({ page }) => {
    const user = site.clerk.addUser()
    await site.withBearer(site.tokenFor(user)).get('/api/auth/session')
    const deletion = JSON.stringify({ type: 'user.deleted', data: { id: user.id } })
    await site.anonymous.post('/api/auth/clerk/webhook', deletion, site.clerk.webhookHeaders(deletion))

    await page.goto(`${site.url}/sign-in`)
    await fillSignIn(page, user)
    await expect(page.getByRole('alert').getByRole('heading')).toHaveText('This site could not confirm your sign-in')
    await page.reload()
    await page.getByRole('button', { name: 'Sign out' }).click()
    await expectSignInForm(page)
  })

  test('a page hydrates cleanly even if Clerk has loaded first', async ({ page }) => {
    await page.addInitScript(holdHydrationUntilClerkLoads)
    const user = await signIn(page)
    await page.reload()
    await expect(userButton(page)).toBeVisible()
    await expect(page.locator('html')).toHaveAttribute('data-held', 'true')

    // The server renders this page signed out, and Clerk then says otherwise.
    await page.goto('about:blank')
    await plantToken(page, site.tokenFor(user, { azp: 'https://elsewhere.example' }))
    await page.goto(`${site.url}/probe`)
    await expect(page.locator('#email')).toHaveText(`email:${user.email}`)
  })

  test('when Clerk cannot load, the form says so and a signed-in page still works', async ({ page, newPerson, problems }) => {
    problems.allow(/Failed to load (?:resource|Clerk)/)
    const member = await newPerson()
    const token = site.tokenFor(site.clerk.addUser())
    await member.context().addCookies([{ name: '__session', value: token, url: site.url }, { name: '__client_uat', value: '1', url: site.url }])
    for (const blocked of [page, member]) await blocked.route(`${site.clerk.frontend.url}/**`, route => route.abort())

    expect(await (await page.goto(`${site.url}/sign-in`))!.text()).toContain('Loading sign-in')
    await member.goto(`${site.url}/w`)
    await hydrated(member)
    expect(await member.evaluate(async () => (await fetch('/api/workspaces')).status)).toBe(200)
    await expect(page.getByRole('heading', { name: 'The sign-in form could not load' })).toBeVisible()
    await expect(member.getByRole('button', { name: 'The account menu could not load' })).toBeVisible()
  })

  test('the same build on another provider starts nothing of Clerk', async ({ page, atEnd }) => {
    const server = await startServer({ env: { ...site.clerk.env, NUXT_AUTH_PROVIDER: 'local' } })
    atEnd(server.stop)
    const requested: string[] = []
    page.on('request', request => requested.push(request.url()))
    await page.goto(`${server.url}/sign-in`)
    await hydrated(page)
    await expect(page.getByRole('button', { name: 'Sign in' })).toBeEnabled()
    expect(requested.filter(url => !url.startsWith(server.url))).toEqual([])
  })
})

test.describe('on a development instance, with profile claims', () => {
  test.beforeAll(async () => void (site = await startClerkSite({ kind: 'test', profileClaims: true })))
  test.afterAll(() => site.stop())

  test('sign in, renew by handshake and sign out, with no user lookup', async ({ page, problems }) => {
    problems.allow(/loaded with development keys/)
    await expectHandshakeToRenew(page, await signIn(page))
    await page.getByRole('link', { name: 'To the workspace' }).click()
    await signOut(page)
    await expectSignInForm(page)
    expect(site.clerk.countCalls('/v1/users/')).toBe(0)
  })
})

test.describe('under a base path', () => {
  test.beforeAll(async () => void (site = await startClerkSite({ env: () => ({ NUXT_APP_BASE_URL: '/app/' }) })))
  test.afterAll(() => site.stop())

  test('sign-in and sign-out stay under it', async ({ page }) => {
    await page.goto(`${site.url}/app/w`)
    await fillSignIn(page, site.clerk.addUser())
    await expect(page).toHaveURL(/:\d+\/app\/w\/\w+$/)
    await signOut(page)
    await expect(page).toHaveURL(`${site.url}/app/sign-in`)
  })
})
