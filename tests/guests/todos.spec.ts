import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { runIn } from '../consumer/install'
import { startSmtpServer } from '../stand-ins/smtp'
import { expect, test } from '../support/browser'
import { listFiles, ROOT_DIR } from '../support/builds'
import { newAccount, signUpByApi, submitSignUp } from '../support/local-account'
import { expectAccessible } from '../support/people'
import { installGuest, runGatehouse } from './install'
import { testLocales } from './locales'
import { migrateTodos, serveTodos } from './todos-site'
import { openPage, testThatAppIsUntouched, useCookieOf } from './untouched'

// An UnoCSS app on npm, with @nuxtjs/i18n, Drizzle and zod 3. Its `after/` is docs/existing-app.md.
test.describe.configure({ mode: 'serial' })

let guest, smtp, before, after

test.beforeAll(async () => {
  test.setTimeout(900_000)
  guest = await installGuest('todos', 'npm')
  smtp = await startSmtpServer()
  before = await serveTodos(guest, await guest.build('before'))
  await runGatehouse(guest.dir, ['init'])
  guest.copy('after')
  guest.copy('components')
  after = await serveTodos(guest, await guest.build('after'), smtp.env)
})
test.afterAll(async () => {
  await Promise.all([before?.stop(), after?.stop(), smtp?.close()])
  guest?.remove()
})

const styleOf = (locator, name) => locator.evaluate((element, asked) => getComputedStyle(element)[asked], name)

testThatAppIsUntouched(() => ({ before, after }), {
  about: '/en/about',
  otherPages: ['/de/admin/orders', '/en/nowhere'],
  signIn: '/en/sign-in',
  account: '/en/account',
})

testLocales('prefix', () => ({ site: after, smtp }))

test('the guide shows every file that the app changed, and its test passes', async () => {
  const guide = readFileSync(join(ROOT_DIR, 'docs/existing-app.md'), 'utf8')
  const shown = [...guide.matchAll(/^```\w+ \[(.*)\]\n([\s\S]*?)^```/gm)].map(([, file, code]) => [join(ROOT_DIR, file), code])
  const changed = listFiles(join(import.meta.dirname, 'todos/after')).map(file => [file, readFileSync(file, 'utf8')])
  expect(Object.fromEntries(shown)).toEqual(Object.fromEntries(changed))
  expect(await runIn(guest.dir, ['vitest', 'run'], { TODOS_DATABASE: migrateTodos(guest) })).toMatch(/Tests\s+1 passed/)
})

test('the guide\'s page keeps each tab in its workspace, through a switch and a reload', async ({ page }) => {
  const todosOf = tab => tab.getByRole('list', { name: 'Todos' }).getByRole('listitem')
  async function add(tab, title) {
    await tab.getByLabel('New todo').fill(title)
    await tab.keyboard.press('Enter')
  }
  await openPage(page, `${after.url}/en/todos`)
  await page.getByRole('link', { name: 'Sign up' }).click()
  await submitSignUp(page, newAccount('Ada'))
  await page.waitForURL(`${after.url}/en/todos`)
  await add(await openPage(page, page.url()), 'First')
  await expect(todosOf(page)).toHaveText(['First'])

  const other = await openPage(await page.context().newPage(), page.url())
  await other.getByRole('button', { name: 'New workspace' }).click()
  await other.getByLabel('Workspace name').fill('Second')
  await other.getByRole('button', { name: 'Create workspace' }).click()
  await expect(other.getByTestId('workspace-name')).toHaveText('Second')
  await add(other, 'Elsewhere')
  await expect(todosOf(other)).toHaveText(['Elsewhere'])

  await page.reload()
  await expect(page.getByTestId('workspace-name')).toHaveText('Ada\'s workspace')
  await expect(todosOf(page)).toHaveText(['First'])
})

test('our pages and components keep their own look beside its reset, and its heading keeps its own', async ({ page }) => {
  await openPage(page, `${after.url}/en/sign-in`)
  await expect.poll(() => styleOf(page.getByRole('button', { name: 'Sign in' }), 'backgroundColor')).toMatch(/^oklch\(0\.511 0\.262 276/)
  expect(await styleOf(page.getByLabel('Email'), 'borderTopWidth')).toBe('0px')
  expect(await styleOf(page.getByRole('heading', { level: 1 }), 'letterSpacing')).toBe('normal')

  await openPage(await useCookieOf(page, after, await signUpByApi(after)), `${after.url}/en/team`)
  expect(await styleOf(page.getByRole('heading', { name: 'The team' }), 'color')).toBe('rgb(102, 51, 153)')
  await expectAccessible(page, { except: ['document-title', 'html-has-lang'] })
  await page.getByRole('combobox', { name: 'Role', exact: true }).click()
  await expect.poll(() => styleOf(page.getByRole('listbox'), 'backgroundColor')).toBe('rgb(255, 255, 255)')
})
