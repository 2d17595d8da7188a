import { startClerkSite } from '../stand-ins/clerk/site'
import { expect, hydrated, test } from '../support/browser'
import { fillSignIn } from '../support/clerk-forms'
import { startJwtSite } from '../support/jwt-site'
import { startRedirectSite } from '../support/oidc-workos-site'
import { choose, expectAccessible, openAs } from '../support/people'
import { join, keyOf } from '../support/team'
import { messagesOf, threadsOf } from '../support/workspace-chat'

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
    await ada.post('/api/workspaces', { name: 'Second' })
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

  /** From a refusal's link or button, through a new sign-in with `claims`, and back. */
  async function signInThrough(control, person, claims) {
    const page = control.page()
    const from = page.url()
    await control.click()
    await expect(page.getByRole('button', { name: 'I have signed in again' })).toBeEnabled()
    await swapToken(page, person, claims)
    await page.getByRole('button', { name: 'I have signed in again' }).click()
    await expect(page).toHaveURL(from)
  }

  async function addThread(person, { restricted }) {
    const thread = `/api/workspaces/${person.workspaceId}/threads/pay`
    await person.put(`${thread}/privacy`, { restricted, title: 'Pay review' })
    await person.post(`${thread}/messages`, { messages: [{ id: 'm1', role: 'user', content: 'The numbers' }] })
  }

  test('groups and roles keep their controls, and each leads through a recent sign-in', async ({ page }) => {
    const ada = await site.signIn({ name: 'Ada' })
    await ada.post(`/api/workspaces/${ada.workspaceId}/groups`, { name: 'Design' })
    await openAs(page, site, ada, '/account')
    const workspaceUrl = await turnOn(page, site, 'sudo')
    await open(page, `${workspaceUrl}/groups`)
    await expect(page.getByRole('button', { name: 'New group' })).toBeEnabled()
    await page.getByRole('button', { name: 'Members of Design' }).click()
    await choose(page, page.getByRole('button', { name: 'Add a member' }), 'Ada')
    await page.getByRole('button', { name: 'Add', exact: true }).click()
    await signInThrough(page.getByRole('link', { name: CONFIRM }), ada, { auth_time: secondsAgo(0) })

    await page.getByRole('link', { name: 'Roles' }).click()
    await page.getByRole('button', { name: 'New role' }).click()
    await page.getByLabel('Name').fill('Leads')
    // The sign-in grows old while the form is open.
    await swapToken(page, ada, { auth_time: secondsAgo(3600) })
    await page.getByRole('button', { name: 'Create role' }).click()
    await expect(page.getByRole('link', { name: CONFIRM })).toBeVisible()
  })

  test('the chat keeps Share and New thread, and leads through a recent sign-in to the thread', async ({ newPerson }) => {
    const ada = await site.signIn()
    await addThread(ada, { restricted: true })
    const page = await openAs(await newPerson(PHONE), site, ada, '/account')
    await open(page, `${await turnOn(page, site, 'sudo')}?thread=pay`)
    await expect(page.getByRole('link', { name: 'New thread', includeHidden: true })).toBeAttached()
    await expect(page.getByRole('link', { name: CONFIRM })).toBeVisible()
    await expectAccessible(page)

    await page.getByRole('button', { name: 'Share' }).click()
    await page.getByRole('switch', { name: 'Private' }).click()
    const links = page.getByRole('dialog').getByRole('link', { name: CONFIRM })
    await expect(links).toHaveCount(2)
    await expectAccessible(page)
    await signInThrough(links.first(), ada, { auth_time: secondsAgo(0) })
    await expect(messagesOf(page)).toHaveText([/The numbers/])
    await expect(page.getByLabel('Message', { exact: true })).toBeEditable()
  })

  test('two-factor takes an open chat off the screen, and leads a member and a guest back to it', async ({ page, newPerson }) => {
    const ada = await site.signIn({ amr: ['mfa'] })
    const [bob, gus] = [await join(ada, await site.signIn(), 'viewer'), await join(ada, await site.signIn(), 'guest')]
    const api = `/api/workspaces/${ada.workspaceId}`
    await addThread(ada, { restricted: false })
    await ada.put(`${api}/shares/thread/pay`, { userId: gus.userId, role: 'reader' })
    const guss = await openAs(await newPerson(), site, gus, `/w/${ada.workspaceId}?thread=pay`)
    await expect(messagesOf(guss)).toHaveText([/The numbers/])
    await ada.put(`${api}/policies/two-factor`, { enabled: true })

    await openAs(page, site, bob, `/w/${ada.workspaceId}?thread=pay`)
    await signInThrough(page.getByRole('button', { name: USE_FACTOR }), bob, { amr: ['mfa'] })
    await expect(messagesOf(page)).toHaveText([/The numbers/])

    // One beside the list, and one in place of the thread.
    await expect(guss.getByRole('link', { name: USE_FACTOR })).toHaveCount(2)
    await expect(guss.locator('html')).not.toContainText(/Pay review|The numbers/)
    await expectAccessible(guss)
    await signInThrough(guss.getByRole('link', { name: USE_FACTOR }).first(), gus, { amr: ['mfa'] })
    await expect(threadsOf(guss)).toHaveText(['Pay review'])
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
