import { readFileSync } from 'node:fs'
import jsQR from 'jsqr'
import { appCodeFor, wrongAppCodes } from '../stand-ins/authenticators'
import { linkIn, startSmtpServer } from '../stand-ins/smtp'
import { expect, hydrated, test } from '../support/browser'
import { createFactorVisitor } from '../support/factor-visitor'
import { newAccount, signOut, signUpByApi, submitSignIn } from '../support/local-account'
import { expectAccessible } from '../support/people'
import { startServer } from '../support/server'

const PHONE = { viewport: { width: 360, height: 740 }, colorScheme: 'dark' }

// As under `npm start`, the site's URL is on 127.0.0.1, and passkeys work under its other name.
let smtp, server, localhost
test.beforeAll(async () => {
  smtp = await startSmtpServer()
  server = await startServer({ env: smtp.env })
  localhost = server.url.replace('127.0.0.1', 'localhost')
})
test.afterAll(() => Promise.all([server.stop(), smtp.close()]))

async function signUpVerified() {
  const [account, visitor] = [newAccount(), createFactorVisitor(server)]
  await visitor.post('sign-up/email', account)
  await expect.poll(() => smtp.mailsTo(account.email)).toHaveLength(1)
  await visitor.get(`verify-email${new URL(linkIn(smtp.mailsTo(account.email)[0])).search}`)
  return { ...visitor, ...account }
}

/** Chromium's own. It answers each request at once, autofill's too. */
async function plugInAuthenticator(page) {
  const devTools = await page.context().newCDPSession(page)
  await devTools.send('WebAuthn.enable')
  const options = { protocol: 'ctap2', transport: 'internal', hasResidentKey: true, hasUserVerification: true, isUserVerified: true }
  await devTools.send('WebAuthn.addVirtualAuthenticator', { options })
}

async function openAccount(page, person, origin = localhost) {
  await page.goto(`${origin}/account`)
  await submitSignIn(page, person)
  await expect(page.getByRole('heading', { name: 'Authenticator app' })).toBeVisible()
}

const press = (within, name) => within.getByRole('button', { name, exact: true }).click()
const sessionOf = page => page.evaluate(async () => (await (await fetch('/api/auth/session')).json()).session)
/** The app's next code, which the server takes a little early. */
const nextCode = key => appCodeFor(key, Date.now() + 30_000)

async function scanQrCode(page) {
  const pixels = await page.getByRole('img', { name: 'QR code' }).evaluate(async (svg) => {
    const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}` })
    await image.decode()
    const canvas = new OffscreenCanvas(208, 208).getContext('2d')
    canvas.drawImage(image, 0, 0, 208, 208)
    return canvas.getImageData(0, 0, 208, 208).data.join()
  })
  return new URL(jsQR(Uint8ClampedArray.from(pixels.split(',')), 208, 208).data)
}

test('adds and names a passkey, signs in with it by autofill and by the button, and removes it', async ({ newPerson, problems }) => {
  problems.allow(/status of 401.*verify-authentication/)
  const [ada, page] = [await signUpVerified(), await newPerson(PHONE)]
  await plugInAuthenticator(page)
  await openAccount(page, ada)
  await press(page, 'Add a passkey')
  await press(page, 'Rename Passkey')
  await page.getByRole('dialog').getByLabel('Name').fill('<b>Ada\'s phone</b>')
  await expectAccessible(page)
  await press(page.getByRole('dialog'), 'Save')
  await expect(page.getByRole('list', { name: 'Passkeys' })).toContainText('<b>Ada\'s phone</b>')
  await press(page, 'Add a passkey')
  await expect(page.getByRole('alert')).toHaveText('This device has a passkey for your account already.')
  await expectAccessible(page)

  await page.context().clearCookies()
  await page.goto(`${localhost}/account?by=autofill`)
  await expect(page.getByRole('heading', { name: 'Authenticator app' })).toBeVisible()
  await expect(page).toHaveURL(`${localhost}/account?by=autofill`)
  expect(await sessionOf(page)).toMatchObject({ hasSecondFactor: true, user: { email: ada.email } })

  await page.addInitScript(() => PublicKeyCredential.isConditionalMediationAvailable = async () => false)
  await page.context().clearCookies()
  await page.goto(`${localhost}/account`)
  await expect(page.getByLabel('Email')).toHaveAttribute('autocomplete', 'username webauthn')
  await press(page, 'Use a passkey')
  await press(page, 'Remove <b>Ada\'s phone</b>')
  await press(page.getByRole('dialog'), 'Remove')
  await expect(page.getByRole('list', { name: 'Passkeys' })).toBeHidden()
  await signOut(page)
  await press(page, 'Use a passkey')
  await expect(page.getByRole('alert')).toContainText('belongs to no account here')
})

test('a password alone changes no factor of someone who has a passkey, and the page leads through the passkey', async ({ page }) => {
  const ada = await signUpVerified()
  await page.addInitScript(() => PublicKeyCredential.isConditionalMediationAvailable = async () => false)
  await plugInAuthenticator(page)
  await openAccount(page, ada)
  await press(page, 'Add a passkey')
  await expect(page.getByRole('list', { name: 'Passkeys' })).toBeVisible()
  await signOut(page)

  await openAccount(page, ada)
  await expect(page.getByRole('button', { name: 'Set up an app' })).toBeDisabled()
  await expectAccessible(page)
  await page.getByRole('link', { name: 'Use your second factor' }).click()
  await press(page, 'Use a passkey')
  await expect(page.getByRole('button', { name: 'Set up an app' })).toBeEnabled()
})

test('says why passkeys do not work on 127.0.0.1, and why an unverified address adds no factor', async ({ page }) => {
  const reason = `Passkeys do not work at an IP address. Open ${localhost} to use them.`
  await page.goto(`${server.url}/sign-in`)
  await press(page, 'Use a passkey')
  await expect(page.getByRole('alert')).toHaveText(reason)
  await openAccount(page, await signUpByApi(server), server.url)
  await expect(page.getByText(reason)).toBeVisible()
  await expect(page.getByText('Verify your email address before you add')).toBeVisible()
  for (const name of ['Add a passkey', 'Set up an app']) await expect(page.getByRole('button', { name })).toBeDisabled()
})

test('sets up an app from its QR code, signs in with a recovery code, replaces the codes and turns it off', async ({ newPerson }) => {
  const [ada, page] = [await signUpVerified(), await newPerson(PHONE)]
  const dialog = page.getByRole('dialog')
  async function givePassword(button) {
    await expect(dialog.locator('[autocomplete=username]')).toHaveValue(ada.email)
    await dialog.getByLabel('Password').fill(ada.password)
    await expectAccessible(page)
    await press(dialog, button)
  }

  await openAccount(page, ada, server.url)
  await press(page, 'Set up an app')
  await givePassword('Continue')
  const uri = await scanQrCode(page)
  expect(decodeURIComponent(uri.pathname)).toBe(`/Gatehouse:${ada.email}`)
  await expect(dialog.getByLabel('Setup key')).toHaveValue(uri.searchParams.get('secret'))
  await expectAccessible(page)
  await dialog.getByRole('textbox', { name: 'Code' }).fill(appCodeFor(uri.searchParams.get('secret')))
  await press(dialog, 'Turn on')
  await expect(dialog.getByRole('listitem')).toHaveCount(10)
  const codes = await dialog.getByRole('listitem').allTextContents()
  await expectAccessible(page)
  const [download] = await Promise.all([page.waitForEvent('download'), dialog.getByRole('link', { name: 'Download' }).click()])
  expect(readFileSync(await download.path(), 'utf8')).toBe(`${codes.join('\n')}\n`)
  await press(dialog, 'Done')

  await page.context().clearCookies()
  await page.goto(`${server.url}/account`)
  await submitSignIn(page, ada)
  await press(page, 'Use a recovery code')
  await page.getByLabel('Recovery code').fill(codes[0])
  await expectAccessible(page)
  await press(page, 'Continue')
  await expect(page.getByText('You have 9 recovery codes left.')).toBeVisible()
  await press(page, 'Replace recovery codes')
  await givePassword('Continue')
  await press(dialog, 'Done')
  await expect(page.getByText('You have 10 recovery codes left.')).toBeVisible()
  await press(page, 'Turn off')
  await givePassword('Turn off')
  await expect(page.getByRole('button', { name: 'Set up an app' })).toBeVisible()
})

test('an invitation survives the second step, a wrong code, a reload and a sign-in that has ended', async ({ page, problems }) => {
  problems.allow(/status of 40[01].*verify-totp/)
  const [ada, bob] = [await signUpVerified(), await signUpByApi(server, newAccount('Bob'))]
  const { key } = await ada.addApp(ada.password)
  const { body: { token } } = await bob.post(`/api/workspaces/${bob.workspaceId}/invitations`, { role: 'editor' })
  async function giveCode(code) {
    await page.getByLabel('Code').fill(code)
    await press(page, 'Continue')
  }

  await page.goto(`${server.url}/sign-in?redirect=${encodeURIComponent(`/invite/${token}?from=mail#end`)}`)
  await submitSignIn(page, ada)
  await expect(page.getByLabel('Code')).toBeFocused()
  await expect(page.getByLabel('Code')).toHaveAttribute('autocomplete', 'one-time-code')
  await giveCode(wrongAppCodes(key, 1)[0])
  await expect(page.getByRole('alert')).toHaveText('That code is wrong, or has been used.')
  await expectAccessible(page)

  await ada.post('change-password', { currentPassword: ada.password, newPassword: ada.password })
  await giveCode(nextCode(key))
  await expect(page.getByRole('alert')).toHaveText('This sign-in can no longer be finished. Start again.')
  await submitSignIn(page, ada)
  await expect(page).toHaveURL(/step=code/)
  await page.reload()
  await hydrated(page)
  await giveCode(nextCode(key))
  await expect(page).toHaveURL(`${server.url}/invite/${token}?from=mail#end`)
  await press(page, 'Accept invitation')
  await expect(page).toHaveURL(new RegExp(`/w/${bob.workspaceId}`))
})
