import { startClerkSite } from '../stand-ins/clerk/site'
import { expect, hydrated, test } from '../support/browser'
import { fillSignIn } from '../support/clerk-forms'
import { startJwtSite } from '../support/jwt-site'
import { startRedirectSite } from '../support/oidc-workos-site'
import { expectAccessible, openAs } from '../support/people'
import { join, keyOf } from '../support/team'

const PHONE = { viewport: { width: 360, height: 740 }, colorScheme: 'dark' }
const CONFIRM = 'Confirm it is you'
const USE_FACTOR = 'Use a second factor'

const secondsAgo = seconds => Math.floor(Date.now() / 1000) - seconds

test.beforeEach(({ problems }) => problems.allow(/status of 403/))

/** Turns a policy on in the page's own workspace, and gives that workspace's URL. */
async function turnOn(page, site, policyId) {
  const { session } = await (await page.request.get(`${site.url}/api/auth/session`)).json()
  const request = { data: { enabled: true, acceptLockout: true }, headers: { origin: new URL(site.url).origin } }
  await expect(await page.request.put(`${site.url}/api/workspaces/${session.workspace.id}/policies/${policyId}`, request)).toBeOK()
  return `${site.url}/w/${session.workspace.id}`
}

async function open(page, url) {
  await page.goto(url)
  await hydrated(page)
}

test.describe('under oidc', () => {
  let site
  test.beforeAll(async () => void (site = await startRedirectSite('oidc', { basePath: '/app' })))
  test.afterAll(() => site.stop())

  async function logIn(page, login, code = '') {
    await page.getByRole('link', { name: 'Continue to sign in' }).click()
    await page.getByLabel('Login').fill(login)
    await page.getByLabel('Code').fill(code)
    await page.getByRole('button', { name: 'Log in' }).click()
    await page.waitForURL(`${site.url}/**`)
    await hydrated(page)
  }

  async function signInUnder(page, login, policyId) {
    await open(page, `${site.url}/account`)
    await logIn(page, login)
    return turnOn(page, site, policyId)
  }

  test('a tab that needs a recent sign-in stays, and leads through one to its page', async ({ page }) => {
    const workspaceUrl = await signInUnder(page, 'ada', 'sudo')
    await open(page, `${workspaceUrl}/members`)
    await expect(page.getByRole('button', { name: 'Send invitations' })).toBeEnabled()
    await expect(page.getByRole('region', { name: 'Pending invitations' }).getByRole('link', { name: CONFIRM })).toBeVisible()
    await page.getByRole('link', { name: 'Policies' }).click()
    await page.getByRole('button', { name: CONFIRM }).click()
    await logIn(page, 'ada')
    await expect(page).toHaveURL(`${workspaceUrl}/policies`)
    await expect(page.getByRole('heading', { name: 'Policies', level: 1 })).toBeVisible()
  })

  test('an app\'s own form leads through one and back', async ({ page }) => {
    await signInUnder(page, 'bob', 'sudo')
    await open(page, `${site.url}/probe/own-form?draft=1#end`)
    await page.getByRole('button', { name: 'Save' }).click()
    await logIn(page, 'bob')
    await expect(page).toHaveURL(`${site.url}/probe/own-form?draft=1#end`)
    await page.getByRole('button', { name: 'Save' }).click()
    await expect(page.locator('output')).toHaveText('Saved')
  })

  test('two-factor leads to the issuer, stops when that reports none, and returns when it does', async ({ newPerson }) => {
    const page = await newPerson(PHONE)
    const target = `${await signInUnder(page, 'eve', 'two-factor')}/members?from=mail#list`
    await open(page, target)
    await expect(page.getByRole('heading', { name: 'You need a second factor' })).toBeVisible()
    await expectAccessible(page)
    await page.getByRole('button', { name: USE_FACTOR }).click()
    await logIn(page, 'eve')
    await expect(page.getByRole('alert').filter({ hasText: 'That sign-in had no second factor' })).toBeVisible()
    await expectAccessible(page)
    await logIn(page, 'eve', '123456')
    await expect(page).toHaveURL(target)
    await expect(page.getByRole('list', { name: 'Members' })).toBeVisible()
  })
})

test.describe('under jwt', () => {
  let site
  test.beforeAll(async () => void (site = await startJwtSite()))
  test.afterAll(() => site.stop())

  async function swapToken(page, { sub }, claims) {
    await page.context().addCookies([{ name: 'token', value: (await site.signIn({ sub, ...claims })).token, url: site.url }])
  }

  test('turning two-factor on shows whom it stops, and a locked-out owner keeps the switcher', async ({ newPerson, problems }) => {
    problems.allow(/status of 409/)
    const ada = await site.signIn({ name: 'Ada' })
    await join(ada, await site.signIn({ name: 'Bob', amr: ['mfa'] }), 'viewer')
    await keyOf(site, ada, ['workspace.read'])
    const page = await openAs(await newPerson(PHONE), site, ada, `/w/${ada.workspaceId}/policies`)
    const policy = page.getByRole('region', { name: 'Second factor required' })
    await policy.getByRole('switch').click()
    await expect(policy.getByRole('listitem')).toHaveText([/Ada.*No second factor.*Keys to replace: 1/])
    await expect(policy.getByText('would lock you out')).toBeVisible()
    await expectAccessible(page)

    await policy.getByRole('button', { name: 'Save' }).click()
    await page.getByRole('button', { name: 'Lock me out' }).click()
    await page.getByRole('button', { name: 'Not now' }).click()
    await expect(page.getByRole('link', { name: USE_FACTOR })).toBeVisible()
    await expect(page.getByRole('link', { name: 'Settings' })).toBeVisible()
    await expect(page.getByRole('button', { name: /Ada's workspace/ })).toBeVisible()
    await expectAccessible(page)
  })

  test('our form stays usable, says what to do, and goes back only once a time is reported', async ({ page }) => {
    const ada = await site.signIn()
    await openAs(page, site, ada, '/account')
    const settingsUrl = `${await turnOn(page, site, 'sudo')}/settings`
    await open(page, settingsUrl)
    await page.getByRole('button', { name: 'Save' }).click()
    await expect(page.getByRole('link', { name: CONFIRM })).toBeVisible()
    await expectAccessible(page)
    await page.getByRole('link', { name: CONFIRM }).click()

    await page.getByRole('button', { name: 'I have signed in again' }).click()
    await expect(page.getByRole('alert').filter({ hasText: 'did not report a new sign-in' })).toBeVisible()
    await swapToken(page, ada, { auth_time: secondsAgo(0) })
    await page.getByRole('button', { name: 'I have signed in again' }).click()
    await expect(page).toHaveURL(settingsUrl)
    await page.getByRole('button', { name: 'Save' }).click()
    await expect(page.getByRole('status').filter({ hasText: 'renamed' })).toBeVisible()
  })

  test('the way back never leaves the site', async ({ page }) => {
    const ada = await site.signIn({ amr: ['mfa'] })
    await openAs(page, site, ada, '/confirm-sign-in?need=two-factor&redirect_url=//127.0.0.1:9/away')
    await expect(page).toHaveURL(new RegExp(`^${site.url}/w/${ada.workspaceId}`))
  })
})

test('under Clerk, the page opens the profile, and leads through a new sign-in and back', async ({ page, atEnd }) => {
  const site = await startClerkSite()
  atEnd(site.stop)
  const user = site.clerk.addUser()
  await page.goto(`${site.url}/confirm-sign-in?need=two-factor`)
  await fillSignIn(page, user)
  await page.getByRole('button', { name: 'Open your account settings' }).click()
  await expect(page.getByRole('heading', { name: 'Profile details' })).toBeVisible()

  await open(page, `${site.url}/confirm-sign-in?redirect_url=/probe/own-form`)
  await page.getByRole('button', { name: 'Sign out and in again' }).click()
  await page.waitForURL(/sign-in.*returned/)
  await fillSignIn(page, user)
  await expect(page).toHaveURL(`${site.url}/probe/own-form`)
})
