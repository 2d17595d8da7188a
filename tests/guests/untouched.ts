import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { expect, hydrated, test, watchForReload } from '../support/browser'
import { signUpByApi } from '../support/local-account'

const SCREENS = [
  { viewport: { width: 1100, height: 700 }, colorScheme: 'light' },
  { viewport: { width: 375, height: 700 }, colorScheme: 'dark' },
]
const MAX_ADDED_SCRIPT_BYTES = 10_000
/** Someone who is signed in also loads what keeps each request in the tab's workspace. */
const MAX_SESSION_SCRIPT_BYTES = 8000

export async function openPage(page, url) {
  await page.goto(url)
  await hydrated(page)
  return page
}

export async function useCookieOf(page, site, person) {
  const [, name, value] = /^([^=]+)=(.*)$/.exec(person.headers.cookie)
  await page.context().addCookies([{ name, value, url: site.url }])
  return page
}

export function navigate(page, path) {
  return page.evaluate(to => void window.useNuxtApp().$router.push(to), path)
}

/** Taken again until it matches, since an icon or a transition may still be on its way. */
async function expectSameLook(page, reference) {
  const look = async shown => (await shown.screenshot({ fullPage: true, animations: 'allow', caret: 'hide' })).toString('base64')
  await expect.poll(async () => await look(page) === await look(reference), { message: `${page.url()} looks the same` }).toBe(true)
}

/** The gzipped bytes of each script and stylesheet that a page loads or is told to prefetch. */
async function weigh(page, site, path) {
  const files = new Set()
  page.on('request', request => files.add(new URL(request.url()).pathname))
  await openPage(page, site.url + path)
  await page.waitForLoadState('networkidle')
  const sum = extension => [...files].filter(file => file.endsWith(extension))
    .reduce((bytes, file) => bytes + gzipSync(readFileSync(join(site.output, 'public', file))).length, 0)
  const inlineCss = await page.locator('style').evaluateAll(styles => styles.reduce((length, style) => length + style.textContent.length, 0))
  return { js: sum('.js'), css: sum('.css'), inlineCss }
}

/** What holds for any app. `sites()` gives its servers `before` and `after` it took the layer. */
export function testThatAppIsUntouched(sites, { about, otherPages, signIn, account }) {
  for (const screen of SCREENS) {
    test(`its pages look the same in ${screen.colorScheme} mode, also after a visit to ours`, async ({ newPerson, problems }) => {
      problems.allow(/status of 404/, /Page not found/, /error caught during app initialization/)
      const { before, after } = sites()
      const [reference, page] = [await newPerson(screen), await newPerson(screen)]
      for (const path of [...otherPages, about]) {
        await expectSameLook(await openPage(page, after.url + path), await openPage(reference, before.url + path))
      }

      // In one document, so that our stylesheet is still there on the way back.
      const expectNoReload = await watchForReload(page)
      await navigate(page, signIn)
      await expect(page.getByRole('button', { name: 'Sign in' })).toBeVisible()
      await page.goBack()
      await expectSameLook(page, reference)
      await expectNoReload()
    })
  }

  test('a page with nothing of ours gains no CSS, and for a stranger at most 10 KB of script', async ({ newPerson }) => {
    const { before, after } = sites()
    const without = await weigh(await newPerson(), before, about)
    const stranger = await weigh(await newPerson(), after, about)
    const member = await weigh(await useCookieOf(await newPerson(), after, await signUpByApi(after)), after, about)
    console.log(`${about} gains ${stranger.js - without.js} bytes of gzipped script for a stranger, and ${member.js - without.js} for a member`)
    expect(stranger.js - without.js).toBeLessThanOrEqual(MAX_ADDED_SCRIPT_BYTES)
    expect(member.js - without.js).toBeLessThanOrEqual(MAX_ADDED_SCRIPT_BYTES + MAX_SESSION_SCRIPT_BYTES)
    for (const { css, inlineCss } of [stranger, member]) expect([css, inlineCss]).toEqual([without.css, without.inlineCss])
  })

  test('a stranger who opens a guarded page from there is sent to sign in, and a member with a stranger\'s copy is recognized', async ({ page, newPerson }) => {
    const { after } = sites()
    await navigate(await openPage(page, after.url + about), account)
    await expect(page).toHaveURL(`${after.url}${signIn}?redirect=${account}`)

    const member = await useCookieOf(await newPerson(), after, await signUpByApi(after))
    const body = await (await fetch(after.url + about)).text()
    await member.route(after.url + about, route => route.fulfill({ contentType: 'text/html', body }))
    await openPage(member, after.url + about)
    await expect.poll(() => member.evaluate(() => window.useNuxtApp().payload.state['$sgatehouse:access']?.authenticated)).toBe(true)
  })

  test('a stranger gets the same headers, and ours go on our pages only', async () => {
    const { before, after } = sites()
    async function headersOf(url) {
      const { 'date': _, 'content-length': __, ...headers } = Object.fromEntries((await fetch(url, { headers: { accept: 'text/html' } })).headers)
      return headers
    }
    for (const path of [about, ...otherPages]) expect(await headersOf(after.url + path)).toEqual(await headersOf(before.url + path))
    expect(await headersOf(after.url + signIn)).toMatchObject({
      'content-security-policy': expect.stringContaining('strict-dynamic'),
      'x-frame-options': 'SAMEORIGIN',
    })
  })

  test('its inline handler runs, also for someone who comes from a page of ours', async ({ page }) => {
    const { after } = sites()
    await openPage(await useCookieOf(page, after, await signUpByApi(after)), after.url + account)
    await page.getByRole('link', { name: 'About' }).click()
    await page.waitForURL(after.url + about)
    await page.getByRole('button', { name: 'Inline handler' }).click()
    await expect(page.getByRole('button', { name: 'Inline handler' })).toHaveAttribute('data-clicked', 'yes')
  })
}
