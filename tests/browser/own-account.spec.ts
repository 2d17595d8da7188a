import { linkIn, startSmtpServer } from '../stand-ins/smtp'
import { callerOf, cookiesOf } from '../support/api'
import { expect, hydrated, test } from '../support/browser'
import { backdateSessions, backdateSignIn } from '../support/identity-database'
import { newAccount, signUpByApi } from '../support/local-account'
import { expectAccessible } from '../support/people'
import { startServer } from '../support/server'
import { grantTo, setupLinkOf } from '../support/team'

const FIREFOX = 'Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0'

test.use({ viewport: { width: 360, height: 740 } })

let smtp, server
test.beforeAll(async () => {
  smtp = await startSmtpServer()
  server = await startServer({ env: smtp.env })
})
test.afterAll(() => Promise.all([server.stop(), smtp.close()]))

async function open(page, person, url) {
  const [, name, value] = /^([^=]+)=(.*)$/.exec(person.headers.cookie)
  await page.context().addCookies([{ name, value, url: server.url }])
  await page.goto(url)
  await hydrated(page)
}

async function signInAgain(page, { password }) {
  await page.waitForURL(/\/confirm-sign-in\?/)
  await page.getByLabel('Password', { exact: true }).fill(password)
  await page.getByRole('button', { name: 'Sign in', exact: true }).click()
}

async function confirmErasure(page) {
  await page.getByLabel('to confirm').fill('erase')
  await page.getByRole('button', { name: 'Erase account' }).click()
}

test('a mistyped address is mended, by way of a new sign-in and a click', async ({ page, problems }) => {
  problems.allow(/status of 40[03]/)
  const [ada, email] = [await signUpByApi(server), `${'long'.repeat(15)}@example.test`]
  await backdateSignIn({ server }, ada, 11)
  await open(page, ada, `${server.url}/w/${ada.workspaceId}/members`)
  await page.getByRole('link', { name: 'Wrong address?' }).click()
  const section = page.getByRole('region', { name: 'Email address' })
  await section.getByLabel('New address').fill(email)
  await section.getByRole('button', { name: 'Change address' }).click()

  await signInAgain(page, ada)
  await page.waitForURL('**/account#address')
  await expect(section.getByLabel('New address')).toHaveValue(email)
  await section.getByRole('button', { name: 'Change address' }).click()
  await section.getByRole('button', { name: 'Cancel the change' }).click()
  await expect(section.getByRole('status')).toBeHidden()
  await section.getByLabel('New address').fill(email)
  await section.getByRole('button', { name: 'Change address' }).click()
  await expect(section.getByRole('status')).toContainText(email)
  await expectAccessible(page)

  const [cancelled, live] = smtp.mailsTo(email).map(linkIn)
  await page.goto(cancelled)
  await expect(page.getByRole('heading')).toHaveText('Your address was not changed')
  await page.goto(live)
  await hydrated(page)
  await expectAccessible(page)
  await page.getByRole('button', { name: 'Use this address' }).click()
  await page.getByRole('link', { name: 'Go to your account' }).click()
  await expect(section).toContainText(`Your address is ${email}`)
  await expect(section.getByRole('status')).toBeHidden()
  await expect(page.getByText('is not verified yet')).toBeHidden()
})

test('sessions are shown by device, and ended one by one or all at once', async ({ page }) => {
  const ada = await signUpByApi(server)
  const signIn = async agent => cookiesOf(await callerOf(server).post('/api/auth/local/sign-in/email', ada, { 'user-agent': agent }))
  const others = [await signIn(FIREFOX), await signIn('<img src=x onerror=alert(1)>/1 ')]
  const statuses = () => Promise.all(others.map(async cookie => (await callerOf(server, { cookie }).get('/api/workspaces')).status))
  await open(page, ada, `${server.url}/account`)
  const rows = page.getByRole('list', { name: 'Sessions' }).getByRole('listitem')
  await expect(rows).toHaveText([/This device/, /Unknown device\s*Last used/, /Firefox on Windows/])
  await expectAccessible(page)

  await page.getByRole('button', { name: 'End the session of Firefox on Windows' }).click()
  await expect(rows).toHaveCount(2)
  expect(await statuses()).toEqual([401, 200])
  await page.getByRole('button', { name: 'End all other sessions' }).click()
  await expect(rows).toHaveText([/This device/])
  expect(await statuses()).toEqual([401, 401])

  await signIn(FIREFOX)
  await page.reload()
  await expect(rows).toHaveCount(2)
  await page.getByLabel('Current password').fill(ada.password)
  await page.getByLabel('New password').fill('another password')
  await page.getByRole('button', { name: 'Change password' }).click()
  await expect(rows).toHaveText([/This device/])
})

test('erasing leads through a new sign-in and back, also for someone whom a closed site has not let in', async ({ page, problems, atEnd }) => {
  problems.allow(/status of 403/)
  const closed = await startServer({ env: { NUXT_AUTH_SIGN_UP: 'invited' } })
  atEnd(() => closed.stop())
  const { code } = await setupLinkOf(closed)

  for (const [site, path] of [[server, '/account'], [closed, '/w']]) {
    const account = newAccount()
    const post = (route, data) => page.request.post(`${site.url}/api/auth/local/${route}`, { data })
    await post('sign-up/email', { ...account, code })
    await backdateSessions({ server: site }, account.email, 11)
    await page.goto(site.url + path)
    await page.getByRole('button', { name: 'Erase my account' }).click()
    await confirmErasure(page)
    await signInAgain(page, account)
    await confirmErasure(page)
    await page.waitForURL('**/sign-in')
    expect((await post('sign-in/email', account)).status()).toBe(401)
  }
})

test('an administrator resets a user\'s factors, and the log says so', async ({ page }) => {
  const [ada, bob] = [await grantTo(server, await signUpByApi(server), 'deployment.admin'), await signUpByApi(server, newAccount('Bob'))]
  await open(page, ada, `${server.url}/admin/users/${bob.userId}`)
  await page.getByRole('button', { name: 'Reset', exact: true }).click()
  await expect(page.getByRole('dialog')).toContainText('make sure')
  await expectAccessible(page)
  await page.getByRole('button', { name: 'Reset factors' }).click()
  await expect(page.getByText('they were told by mail')).toBeVisible()
  expect((await bob.get('/api/workspaces')).status).toBe(401)
  await page.goto(`${server.url}/admin/audit`)
  await expect(page.getByText('reset the factors of Bob')).toBeVisible()
})
