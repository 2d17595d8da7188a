// A password manager finds its fields by `autocomplete`, and saves a password under the username in the same form.
import { globSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { appCodeFor } from '../stand-ins/authenticators'
import { linkIn, startSmtpServer } from '../stand-ins/smtp'
import { expect, hydrated, test } from '../support/browser'
import { ROOT_DIR } from '../support/builds'
import { queryAccounts } from '../support/identity-database'
import { newAccount, signOut, submitSignIn, submitSignUp } from '../support/local-account'
import { startServer } from '../support/server'

/** For each form with a password or a code, the `autocomplete` of those fields and of the username, with the username's value. */
async function expectForms(scope, expected) {
  const describeForms = forms => forms
    .filter(form => form.querySelector('[type=password], [name=code]'))
    .map(form => [...form.querySelectorAll('[type=password], [name=code], [autocomplete~=username]')]
      .map(({ autocomplete, value }) => autocomplete.startsWith('username') ? `username=${value}` : autocomplete))
  await expect.poll(() => scope.locator('form').evaluateAll(describeForms)).toEqual(expected)
}

test('the walk below meets every file with a password or a code field', () => {
  const hasField = file => /type="password"|<CodeField|name="code"/.test(readFileSync(join(ROOT_DIR, 'app', file), 'utf8'))
  expect(globSync('**/*.vue', { cwd: join(ROOT_DIR, 'app') }).filter(hasField).sort()).toEqual([
    'pages/reset-password.vue',
    ...['AuthenticatorApp', 'AuthenticatorScan', 'ChangePassword', 'CodeField', 'Password', 'SecondStep', 'SignIn', 'SignUp']
      .map(name => `providers/local/${name}.vue`),
  ])
})

test('each password has a username beside it, and each password and code says what it is', async ({ page, atEnd }) => {
  const smtp = await startSmtpServer()
  const server = await startServer({ env: smtp.env })
  atEnd(() => Promise.all([server.stop(), smtp.close()]))
  const ada = newAccount()
  const username = `username=${ada.email}`
  const dialog = page.getByRole('dialog')

  async function open(url) {
    await page.goto(new URL(url, server.url).href)
    await hydrated(page)
  }

  async function openMailedLink(subject) {
    const findMail = () => smtp.mails.find(mail => mail.subject.includes(subject))
    await expect.poll(findMail).toBeDefined()
    await open(linkIn(findMail()))
  }

  await open('/sign-up?redirect=/account')
  await expectForms(page, [['username=', 'new-password']])
  await submitSignUp(page, ada)
  await page.waitForURL('**/account')
  await openMailedLink('Verify')

  await open('/confirm-sign-in?need=recent-sign-in')
  await expectForms(page, [[username, 'current-password']])
  await open('/account')
  await expectForms(page, [[username, 'current-password', 'new-password']])

  await page.getByRole('button', { name: 'Set up an app' }).click()
  await expectForms(dialog, [[username, 'current-password']])
  await dialog.getByLabel('Password').fill(ada.password)
  await dialog.getByRole('button', { name: 'Continue' }).click()
  await expectForms(dialog, [['one-time-code']])
  await dialog.getByLabel('Code', { exact: true }).fill(appCodeFor(await dialog.getByLabel('Setup key').first().inputValue()))
  await Promise.all([page.waitForResponse('**/verify-totp'), dialog.getByRole('button', { name: 'Turn on' }).click()])

  // As for someone who has signed up at a social provider.
  await queryAccounts({ server }, `UPDATE {account} SET "providerId" = 'none'`)
  await open('/account')
  await expectForms(page, [[username, 'new-password']])
  await queryAccounts({ server }, `UPDATE {account} SET "providerId" = 'credential'`)

  await signOut(page)
  await expectForms(page, [['username=', 'current-password']])
  await submitSignIn(page, ada)
  await expectForms(page, [['one-time-code']])
  await page.getByRole('button', { name: 'Use a recovery code' }).click()
  // Otherwise a manager would fill in the app's code.
  await expectForms(page, [['off']])

  await page.request.post(`${server.url}/api/auth/local/request-password-reset`, { data: { email: ada.email } })
  await openMailedLink('Reset')
  await expectForms(page, [[username, 'new-password']])
})
