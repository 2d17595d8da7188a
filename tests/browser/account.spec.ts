import { readFileSync } from 'node:fs'
import { expect, hydrated, test } from '../support/browser'
import { startJwtSite } from '../support/jwt-site'
import { newAccount, submitSignUp } from '../support/local-account'
import { expectAccessible, openAs } from '../support/people'
import { startServer } from '../support/server'
import { grantTo, join, setupLinkOf } from '../support/team'

test('someone exports their data, is refused as an only owner, erases their account and starts again', async ({ page, problems, atEnd }) => {
  problems.allow(/status of 40[39]/)
  const site = await startJwtSite()
  atEnd(() => site.stop())
  const ada = await site.signIn({ name: 'Ada Lovelace' })
  const bob = await join(ada, await site.signIn(), 'viewer')

  await openAs(page, site, ada, '/w')
  await page.getByRole('button', { name: 'User menu' }).click()
  await page.getByRole('menuitem', { name: 'Account' }).click()
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name: 'Export my data' }).click()])
  expect(JSON.parse(readFileSync(await download.path(), 'utf8')).user.displayName).toBe('Ada Lovelace')

  await page.getByRole('button', { name: 'Erase my account' }).click()
  await page.getByLabel('to confirm').fill('erase')
  await page.getByRole('button', { name: 'Erase account' }).click()
  await expect(page.getByRole('dialog')).toContainText('only owner of “Ada\'s workspace”')
  await bob.delete(`/api/workspaces/${ada.workspaceId}/members/${bob.userId}`)
  await page.getByRole('button', { name: 'Erase account' }).click()
  await expect(page.getByText('Your account was erased')).toBeVisible()
  await page.getByRole('button', { name: 'Start a new account' }).click()
  await page.waitForURL(url => /^\/w\/./.test(url.pathname))
  expect(page.url()).not.toContain(ada.workspaceId)
})

test('a closed site admits by the setup link, and tells whoever has not used it why they are out', async ({ page, problems, atEnd }) => {
  problems.allow(/status of 403/)
  const server = await startServer({ env: { NUXT_AUTH_SIGN_UP: 'invited' } })
  atEnd(() => server.stop())
  const setupUrl = `${server.url}/setup?code=${(await setupLinkOf(server)).code}`

  await page.goto(setupUrl)
  await hydrated(page)
  await page.getByRole('link', { name: /Sign up|Create/ }).click()
  await expect(page.getByText('Then you can use your link.')).toBeVisible()
  await submitSignUp(page, newAccount())
  await page.getByRole('link', { name: 'Not now' }).click()
  await expect(page.getByText('You need an invitation')).toBeVisible()
  await expect(page.getByRole('button', { name: 'Sign out' })).toBeEnabled()

  await page.goto(setupUrl)
  await page.getByRole('button', { name: 'Become administrator' }).click()
  await page.waitForURL('**/admin/users')
})

test('a closed site lets whoever it turns away erase their account, or take back the one that a reset set aside', async ({ page, problems, atEnd }) => {
  problems.allow(/status of 403/)
  const server = await startServer({ env: { NUXT_AUTH_SIGN_UP: 'invited' } })
  atEnd(() => server.stop())
  const { code } = await setupLinkOf(server)
  const account = newAccount()
  const post = (path, data) => page.request.post(`${server.url}/api/${path}`, { data })

  await post('auth/local/sign-up/email', { ...account, code })
  await page.goto(`${server.url}/w`)
  await page.getByRole('button', { name: 'Erase my account' }).click()
  await page.getByLabel('to confirm').fill('erase')
  await page.getByRole('button', { name: 'Erase account' }).click()
  await page.waitForURL('**/sign-in')

  expect((await post('auth/local/sign-up/email', { ...account, code })).status()).toBe(200)
  await post('admin/bootstrap', { code })
  await post('auth/local/request-password-reset', { email: account.email })
  const findToken = () => /reset-password\?token=([\w-]+)/.exec(server.log())?.[1]
  await expect.poll(findToken).toBeDefined()
  await post('auth/local/reset-password', { token: findToken(), newPassword: account.password })
  await post('auth/local/sign-in/email', account)
  await page.goto(`${server.url}/w`)
  await expect(page.getByText('You need an invitation')).toBeVisible()
  await expect(page.getByRole('button', { name: 'It is mine, take it back' })).toBeVisible()
  await expectAccessible(page)
  await page.getByRole('button', { name: 'It is mine, take it back' }).click()
  await page.waitForURL(url => /^\/w\/./.test(url.pathname))
})

test('an administrator erases a user', async ({ page, atEnd }) => {
  const site = await startJwtSite()
  atEnd(() => site.stop())
  const [ada, bob] = [await grantTo(site, await site.signIn({ name: 'Ada' }), 'deployment.admin'), await site.signIn({ name: 'Bob' })]
  await openAs(page, site, ada, `/admin/users/${bob.userId}`)
  await page.getByRole('button', { name: 'Erase', exact: true }).click()
  await page.getByLabel('to confirm').fill('erase')
  await page.getByRole('button', { name: 'Erase user' }).click()
  await expect(page.getByRole('list', { name: 'Users' }).getByRole('listitem')).toHaveText([/Ada/])
})
