import { describeApp } from '../consumer/install'
import { linkIn, startSmtpServer } from '../stand-ins/smtp'
import { callerOf } from '../support/api'
import { expect, test } from '../support/browser'
import { newAccount, signUpByApi, submitSignUp } from '../support/local-account'
import { expectAccessible } from '../support/people'
import { startServer } from '../support/server'
import { installGuest, runGatehouse } from './install'
import { openPage, testThatAppIsUntouched, useCookieOf } from './untouched'

// A Nuxt UI dashboard on pnpm, with a zod of its own. Our pages are under /team, in its layout.
test.describe.configure({ mode: 'serial' })

let guest, smtp, before, after

test.beforeAll(async () => {
  test.setTimeout(900_000)
  guest = await installGuest('dashboard', 'pnpm')
  smtp = await startSmtpServer()
  const serve = async output => ({ ...await startServer({ output, env: smtp.env }), output })
  before = await serve(await guest.build('before'))
  await runGatehouse(guest.dir, ['init'])
  guest.copy('after')
  after = await serve(await guest.build('after'))
})
test.afterAll(async () => {
  await Promise.all([before?.stop(), after?.stop(), smtp?.close()])
  guest?.remove()
})

const styleOf = (locator, names) => locator.evaluate((element, asked) => asked.map(name => getComputedStyle(element)[name]), names)

testThatAppIsUntouched(() => ({ before, after }), {
  about: '/about',
  otherPages: ['/admin/orders', '/account', '/contact', '/nowhere'],
  signIn: '/team/sign-in',
  account: '/team/account',
})

test('keeps its font module, and gains no stylesheet', async () => {
  const { modules, css } = await describeApp(guest.dir)
  expect(modules).toContain('@nuxt/fonts')
  expect(css.filter(path => path.includes('gatehouse'))).toEqual([])
})

test('validates with its zod while our forms use ours, and signing up leads home', async ({ page }) => {
  async function complaintOf(site) {
    await openPage(page, `${site.url}/contact`)
    await page.getByLabel('Your address').fill('nobody')
    await page.getByRole('button', { name: 'Send' }).click()
    return page.getByText(/^Invalid/).textContent()
  }
  expect(await complaintOf(after)).toBe(await complaintOf(before))

  await openPage(page, `${after.url}/team/sign-up`)
  await submitSignUp(page, newAccount('Ada'))
  await expect(page.getByRole('heading', { name: 'Overview of Ada\'s workspace' })).toBeVisible()
  await expect(page).toHaveURL(`${after.url}/overview`)
})

for (const colorScheme of ['light', 'dark']) {
  test(`our pages take its ${colorScheme} theme`, async ({ newPerson }) => {
    const page = await newPerson({ colorScheme })
    const theme = ['backgroundColor', 'color', 'borderRadius', 'fontFamily', 'textTransform']
    await openPage(page, `${before.url}/contact`)
    const own = await styleOf(page.getByRole('button', { name: 'Send' }), theme)
    await openPage(page, `${after.url}/team/sign-in`)
    await expect.poll(() => styleOf(page.getByRole('button', { name: 'Sign in' }), theme)).toEqual(own)
  })
}

test('our pages sit in its layout, without those that it left out', async ({ page }) => {
  const ada = await signUpByApi(after)
  await openPage(await useCookieOf(page, after, ada), `${after.url}/team/w/${ada.workspaceId}/members`)
  await expect(page.getByRole('link', { name: 'Overview of the shop' })).toBeVisible()
  await expect(page.getByRole('button', { name: 'User menu' })).toHaveCount(1)
  await expect(page.getByRole('navigation', { name: 'Sections' }).getByRole('link'))
    .toHaveText(['Overview', 'Members', 'Groups', 'Roles', 'Policies', 'Inspector', 'Audit log', 'Settings'])
  // Both are the app's to choose.
  await expectAccessible(page, { except: ['color-contrast', 'html-has-lang'] })

  for (const path of [`/team/w/${ada.workspaceId}/api-keys`, '/team/forgot-password', '/sign-in', '/w']) {
    expect(await ada.page(path), path).toMatchObject({ status: 404, text: expect.stringContaining('own error page') })
  }
  expect((await callerOf(after).page('/team/sign-in')).text).not.toContain('Forgot your password?')
})

test('links from the guard, from mail and from the CLI have the prefix, and an invitation leads home', async ({ page }) => {
  const [ada, bob] = [await signUpByApi(after, newAccount('Ada')), await signUpByApi(after, newAccount('Bob'))]
  expect((await callerOf(after).page('/overview')).headers.get('location')).toBe('/team/sign-in?redirect=/overview')
  await expect.poll(() => smtp.mailsTo(bob.email).map(linkIn)).toEqual([expect.stringContaining(`${after.url}/team/verify-email?`)])
  expect(await runGatehouse(guest.dir, ['setup-link'], after.env)).toContain(`${after.url}/team/setup?code=`)

  const { body: { url } } = await ada.post(`/api/workspaces/${ada.workspaceId}/invitations`, { role: 'editor' })
  await openPage(await useCookieOf(page, after, bob), url)
  await page.getByRole('button', { name: 'Accept invitation' }).click()
  await expect(page.getByRole('heading', { name: 'Overview of Ada\'s workspace' })).toBeVisible()
  await expect(page.getByRole('list', { name: 'Members' }).getByRole('listitem')).toHaveCount(2)

  await page.getByRole('button', { name: 'Switch workspace' }).click()
  await page.getByRole('menuitemcheckbox', { name: 'Bob' }).click()
  await expect(page.getByRole('heading', { name: 'Overview of Bob\'s workspace' })).toBeVisible()
  await expect(page.getByRole('list', { name: 'Members' }).getByRole('listitem')).toHaveCount(1)
  expect(new URL(page.url()).pathname).toBe('/overview')
})

test('we explain our own refusals, though it has an error page', async () => {
  const [ada, bob] = [await signUpByApi(after), await signUpByApi(after)]
  expect(await bob.page(`/team/w/${ada.workspaceId}`)).toMatchObject({ status: 403, text: expect.stringContaining('You do not have access') })
})
