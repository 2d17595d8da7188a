import { appCodeFor } from '../stand-ins/authenticators'
import { expect, hydrated, test } from '../support/browser'
import { backdateSignIn } from '../support/identity-database'
import { signUpByApi, submitSignIn } from '../support/local-account'
import { expectAccessible } from '../support/people'
import { startSocialSite, turnToStandIn } from '../support/social-site'

const PHONE = { viewport: { width: 360, height: 740 }, colorScheme: 'dark' }

let site
test.beforeAll(async () => void (site = await startSocialSite({ basePath: '/app' })))
test.afterAll(() => site.stop())

async function open(page, path) {
  await turnToStandIn(page, site)
  await page.goto(site.url + path)
  await hydrated(page)
}

/** Presses `button`, and at the issuer logs in as `person`, or cancels for null. */
async function visitIssuer(page, button, person) {
  await page.getByRole('button', { name: button, exact: true }).click()
  await page.getByLabel('Login').fill(person?.login ?? '')
  await page.getByRole('button', { name: person ? 'Log in' : 'Cancel' }).click()
  await page.waitForURL(`${site.url}/**`)
  await hydrated(page)
}

function backdate(page, { email }) {
  const get = async path => ({ body: await (await page.request.get(site.url + path)).json() })
  return backdateSignIn({ server: site }, { email, get }, 11)
}

async function giveCode(page, label, code) {
  await page.getByLabel(label).fill(code)
  await expectAccessible(page)
  await page.getByRole('button', { name: 'Continue', exact: true }).click()
}

test('an invitee on a phone cancels at Google, signs up with GitHub, and joins', async ({ newPerson }) => {
  const owner = await signUpByApi(site)
  const { token } = (await owner.post(`/api/workspaces/${owner.workspaceId}/invitations`, { role: 'viewer' })).body
  const page = await newPerson(PHONE)
  await open(page, `/sign-up?redirect=/invite/${token}`)
  await expectAccessible(page)
  // An app's own policy may be stricter than ours.
  await page.evaluate(() => document.head.insertAdjacentHTML('beforeend', '<meta http-equiv="content-security-policy" content="form-action \'none\'">'))

  await visitIssuer(page, 'Continue with Google', null)
  await expect(page.getByRole('alert').filter({ hasText: 'You cancelled at Google' })).toBeVisible()
  expect(await page.content()).not.toContain('555-0100')
  await expectAccessible(page)

  await visitIssuer(page, 'Continue with GitHub', site.issuer.addPerson())
  await expect(page).toHaveURL(`${site.url}/invite/${token}`)
  await page.getByRole('button', { name: 'Accept invitation' }).click()
  await expect(page).toHaveURL(new RegExp(`/w/${owner.workspaceId}`))
})

test('someone whose address is taken signs in, connects the provider, and then comes in through it', async ({ page, newPerson }) => {
  const ada = await signUpByApi(site)
  const person = site.issuer.addPerson({ email: ada.email })
  await open(page, '/account')
  await visitIssuer(page, 'Continue with Google', person)
  await expect(page.getByText('Sign in to it, then connect Google on your account page.')).toBeVisible()
  await expectAccessible(page)
  await submitSignIn(page, ada)

  const section = page.getByRole('region', { name: 'Connected accounts' })
  await visitIssuer(page, 'Connect Acme GitLab', null)
  await expect(section.getByText('You cancelled at Acme GitLab')).toBeInViewport()
  await visitIssuer(page, 'Connect Google', person)
  await expect(section.getByRole('listitem').filter({ hasText: 'Google' })).toContainText(ada.email)
  await expect(page.getByLabel('Current password').first()).toBeVisible()
  await expectAccessible(page)

  const elsewhere = await newPerson()
  await open(elsewhere, '/account')
  await visitIssuer(elsewhere, 'Continue with Google', person)
  await expect(elsewhere.getByRole('button', { name: 'Disconnect Google' })).toBeVisible()
})

test('someone with no password keeps their last way in, signs in again to set one, and then disconnects', async ({ newPerson, problems }) => {
  problems.allow(/status of 409.*unlink-account/, /status of 403.*set-password/)
  const person = site.issuer.addPerson({ email: `${'long'.repeat(15)}@example.test` })
  const page = await newPerson(PHONE)
  await open(page, '/account')
  await visitIssuer(page, 'Continue with GitHub', person)
  await expect(page.getByLabel('Current password')).toHaveCount(0)
  await expectAccessible(page)

  async function disconnect() {
    await page.getByRole('button', { name: 'Disconnect GitHub' }).click()
    await page.getByRole('dialog').getByRole('button', { name: 'Disconnect' }).click()
  }
  await disconnect()
  await expect(page.getByRole('dialog')).toContainText('This is your last way to sign in.')
  await expectAccessible(page)
  await page.getByRole('button', { name: 'Cancel' }).click()

  async function setPassword() {
    await page.getByLabel('New password').fill('correct horse battery')
    await page.getByRole('button', { name: 'Set a password' }).click()
  }
  await backdate(page, person)
  await setPassword()
  await expect(page.getByRole('heading', { name: 'Confirm that it is you' })).toBeVisible()
  await expect(page.getByRole('main').getByRole('button')).toHaveText(['Continue with GitHub'])
  await visitIssuer(page, 'Continue with GitHub', site.issuer.addPerson())
  await expect(page.getByText('That GitHub account is not connected to your account here.')).toBeVisible()
  await expectAccessible(page)
  await visitIssuer(page, 'Continue with GitHub', person)
  await setPassword()
  await expect(page.getByText('Your password was set.')).toBeVisible()
  await expect(page.getByRole('button', { name: 'Change password' })).toBeVisible()

  await disconnect()
  await expect(page.getByText('GitHub was disconnected.')).toBeVisible()
  await expect(page.getByRole('button', { name: 'Connect GitHub', exact: true })).toBeVisible()
})

test('a provider leads through the code and on, also from sign-up and when signing in again', async ({ newPerson, problems }) => {
  problems.allow(/status of 403.*link-social/)
  const [person, ada] = [site.issuer.addPerson(), site.newVisitor()]
  await ada.signIn('google', person)
  const { key, backupCodes } = await ada.addApp()
  const page = await newPerson(PHONE)
  await open(page, `/sign-up?redirect=${encodeURIComponent('/account?from=mail')}`)
  await visitIssuer(page, 'Continue with Google', person)
  expect((await page.request.get(`${site.url}/api/workspaces`)).status()).toBe(401)
  await giveCode(page, 'Code', appCodeFor(key, Date.now() + 30_000))
  await expect(page).toHaveURL(`${site.url}/account?from=mail`)

  await backdate(page, person)
  await page.getByRole('button', { name: 'Connect GitHub', exact: true }).click()
  await visitIssuer(page, 'Continue with Google', person)
  await page.getByRole('button', { name: 'Use a recovery code' }).click()
  await giveCode(page, 'Recovery code', backupCodes[0])
  await expect(page).toHaveURL(`${site.url}/account?from=mail#connections`)
  await visitIssuer(page, 'Connect GitHub', person)
  await expect(page.getByRole('button', { name: 'Disconnect GitHub' })).toBeVisible()
})

test('a session without the account\'s passkey connects nothing, and is offered the passkey alone', async ({ page, problems }) => {
  problems.allow(/status of 403.*link-social/)
  const [person, ada] = [site.issuer.addPerson(), site.newVisitor()]
  await ada.signIn('google', person)
  await ada.addPasskey()
  await open(page, '/account')
  await visitIssuer(page, 'Continue with Google', person)
  await page.getByRole('button', { name: 'Connect GitHub', exact: true }).click()
  await page.getByRole('region', { name: 'Connected accounts' }).getByRole('link', { name: 'Use a second factor' }).click()
  await expect(page.getByRole('main').getByRole('button')).toHaveText(['Use a passkey'])
  await expectAccessible(page)
})

test('someone who is asked for a second factor sets an app up, sees its recovery codes, and is then led back', async ({ newPerson }) => {
  const page = await newPerson(PHONE)
  const dialog = page.getByRole('dialog')
  await open(page, '/confirm-sign-in?need=two-factor&redirect_url=/account')
  await visitIssuer(page, 'Continue with GitHub', site.issuer.addPerson())
  await expect(page.getByRole('button', { name: 'Set up an app' })).toBeEnabled()
  await expectAccessible(page)
  await page.getByRole('button', { name: 'Set up an app' }).click()
  await dialog.getByRole('button', { name: 'Continue' }).click()
  await dialog.getByRole('textbox', { name: 'Code' }).fill(appCodeFor(await dialog.getByLabel('Setup key').inputValue()))
  await dialog.getByRole('button', { name: 'Turn on' }).click()
  await expect(dialog.getByRole('listitem')).toHaveCount(10)
  await dialog.getByRole('button', { name: 'Done' }).click()
  await expect(page).toHaveURL(`${site.url}/account`)
})
