import { expect, hydrated, test } from '../support/browser'
import { signUpByApi } from '../support/local-account'
import { expectAccessible } from '../support/people'
import { startServer } from '../support/server'
import { join } from '../support/team'

let server
test.beforeAll(async () => {
  server = await startServer({ env: { NUXT_PUBLIC_AUTH_LOCALE: 'de-AT' } })
})
test.afterAll(() => server.stop())
test.use({ viewport: { width: 360, height: 740 } })

test('speaks the app\'s language in forms, refusals, dates and the server\'s render', async ({ page, problems }) => {
  problems.allow(/status of 40[13]/)
  const [ada, bob] = [await signUpByApi(server), await signUpByApi(server)]
  await join(bob, ada, 'viewer')
  await page.goto(`${server.url}/sign-in?redirect=/w/${ada.workspaceId}/members`)
  await hydrated(page)
  await expect(page).toHaveTitle('Anmelden · Gatehouse')
  await expect(page.locator('html')).toHaveAttribute('lang', 'de-AT')
  await expect(page.getByText('Servus <b>zurück</b>.')).toBeVisible()
  const submit = page.getByRole('button', { name: 'Anmelden' })
  await submit.click()
  await expect(page.getByText('Geben Sie Ihr Passwort ein.')).toBeVisible()
  await page.getByLabel('E-Mail').fill(ada.email)
  await page.getByLabel('Passwort').fill('not the password')
  await submit.click()
  await expect(page.getByText('Das passt leider nicht.')).toBeVisible()
  await page.getByLabel('Passwort').fill(ada.password)
  await submit.click()

  await expect(page.getByLabel('Rolle von Ada Lovelace')).toHaveText('Eigentümer')
  await expectAccessible(page)
  await page.getByRole('link', { name: 'Protokoll' }).click()
  const entry = page.getByRole('listitem').filter({ hasText: 'Ada Lovelace hat den Arbeitsbereich „Ada\'s workspace“ erstellt' })
  await expect(entry.locator('time')).toHaveText(/^\d\d\.\d\d\.\d{4}, /)
  await page.getByRole('link', { name: 'API-Schlüssel' }).click()
  await page.getByRole('button', { name: 'Neuer Schlüssel' }).click()
  await page.getByRole('button', { name: 'Schließen' }).click()

  const refusal = await page.goto(`${server.url}/w/${bob.workspaceId}/audit`)
  expect(await refusal.text()).toContain('Ihre Rolle in diesem Arbeitsbereich (Leser) erlaubt admin.access nicht.')
  expect((await ada.page('/invite/none')).text).toContain('Diese Einladung wurde schon benutzt')
})

test('loads one language, and only with our pages', async ({ page }) => {
  const scripts = []
  page.on('response', response => response.url().endsWith('.js') && scripts.push(response.text().catch(() => '')))
  async function countLoaded() {
    await hydrated(page)
    await page.waitForLoadState('networkidle')
    const texts = await Promise.all(scripts)
    return ['Willkommen zurück.', 'Welcome back.'].map(phrase => texts.filter(text => text.includes(phrase)).length)
  }
  await page.goto(`${server.url}/probe`)
  expect(await countLoaded()).toEqual([0, 0])
  await page.goto(`${server.url}/sign-in`)
  expect(await countLoaded()).toEqual([1, 0])
})
