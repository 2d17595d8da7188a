import { expect, hydrated, test } from '../support/browser'
import { invite, signedInVisitor, startRedirectSite } from '../support/oidc-workos-site'
import { expectAccessible } from '../support/people'
import { expectWorkspace } from '../support/workspace-journey'

// The emulator of WorkOS asks for an address, and the other issuers for a login name.
const loginField = page => page.getByLabel(/^(?:Login|Email)$/)

async function logIn(page, login) {
  const takesAddress = await loginField(page).getAttribute('type') === 'email'
  await loginField(page).fill(takesAddress ? `${login}@example.test` : login)
  await loginField(page).press('Enter')
}

async function logInToInvitation(page, url, login) {
  await page.getByRole('link', { name: 'Continue to sign in' }).and(page.locator('[href*=invite]')).click()
  await logIn(page, login)
  await expect(page.getByText(`Signed in as ${login}@example.test`)).toBeVisible()
  await expect(page).toHaveURL(url)
}

for (const [id, basePath] of [['oidc', ''], ['workos', '/app']]) {
  test.describe(id, () => {
    let site
    test.beforeAll(async () => void (site = await startRedirectSite(id, { basePath })))
    test.afterAll(() => site.stop())

    test('explains a failed callback, signs in from two tabs, and signs out at the issuer too', async ({ page, context }) => {
      await page.goto(`${site.url}/api/auth/${id}/callback?code=stale&state=stale`)
      await expect(page.getByRole('alert').filter({ hasText: 'That sign-in has expired' })).toBeVisible()
      await hydrated(page)
      await expectAccessible(page)
      await page.getByRole('link', { name: 'Continue to sign in' }).click()
      await expect(loginField(page)).toBeVisible()

      const otherTab = await context.newPage()
      await otherTab.goto(`${site.url}/sign-up`)
      await otherTab.getByRole('link', { name: 'Continue to sign up' }).click()
      await expect(loginField(otherTab)).toBeVisible()
      if (id === 'workos') await expect(otherTab).toHaveURL(/screen_hint=sign-up/)

      for (const tab of [otherTab, page]) {
        await logIn(tab, 'ada')
        await expectWorkspace(tab, 'Ada\'s workspace')
        await hydrated(tab)
      }
      await otherTab.close()
      // A tab's mark is for scripts, and grants nothing.
      expect(await page.evaluate(() => document.cookie)).not.toMatch(/gatehouse(?!\.tab)/)

      await page.getByRole('button', { name: 'User menu' }).click()
      await page.getByRole('menuitem', { name: 'Sign out' }).click()
      if (id === 'oidc') await page.getByRole('button', { name: 'End session' }).click()
      await page.waitForURL(`${site.url}/sign-in`)
      expect(site.issuer.requests).toContainEqual(expect.stringMatching(/session\/end\?.*id_token_hint=|sessions\/logout\?session_id=/))

      await page.getByRole('link', { name: 'Continue to sign in' }).click()
      await expect(loginField(page)).toBeVisible()
    })

    test('returns to a link\'s fragment', async ({ page }) => {
      await page.goto(`${site.url}/invite/unknown#part`)
      await page.getByRole('link', { name: 'Continue to sign in' }).and(page.locator('[href*=part]')).click()
      await logIn(page, 'grace')
      await expect(page).toHaveURL(`${site.url}/invite/unknown#part`)
    })

    test('returns to an invitation after a change of account', async ({ page }) => {
      const { url } = await invite(await signedInVisitor(site), null)
      await page.goto(url)
      await logInToInvitation(page, url, 'wrong')
      await page.getByRole('button', { name: 'Use another account' }).click()
      if (id === 'oidc') await page.getByRole('button', { name: 'End session' }).click()
      await logInToInvitation(page, url, 'right')
      expect(await page.evaluate(() => sessionStorage.getItem('gatehouse.returnPath'))).toBeNull()
    })
  })
}

test('a sign-in begun at 127.0.0.1 ends signed in at a site whose URL says localhost', async ({ page, atEnd }) => {
  const site = await startRedirectSite('oidc', { hostname: 'localhost' })
  atEnd(site.stop)
  await page.goto(`http://127.0.0.1:${site.port}/sign-in`)
  await page.getByRole('link', { name: 'Continue to sign in' }).click()
  await logIn(page, 'ada')
  await expectWorkspace(page, 'Ada\'s workspace')
  expect(new URL(page.url()).origin).toBe(site.url)
})

test('an invitation tells someone whose issuer is silent about their address what they can do', async ({ page, atEnd }) => {
  const site = await startRedirectSite('oidc', { service: 'Entra' })
  atEnd(site.stop)
  const { url } = await invite(await signedInVisitor(site), 'grace@example.test')
  site.issuer.next.idToken = { xms_edov: undefined }
  await page.goto(url)
  await logInToInvitation(page, url, 'grace')
  await expect(page.getByRole('alert').filter({ hasText: 'has not confirmed that this email address is yours' })).toBeVisible()
  await expect(page.getByRole('listitem').first()).toContainText('Ask Ada Lovelace for an invitation link')
  await expect(page.getByText('Verify your email address')).toBeHidden()
  await hydrated(page)
  await expectAccessible(page)

  site.issuer.reset()
  await page.getByRole('button', { name: 'Sign in again' }).click()
  await logInToInvitation(page, url, 'grace')
  await page.getByRole('button', { name: 'Accept invitation' }).click()
  await expectWorkspace(page, 'Ada\'s workspace')
})
