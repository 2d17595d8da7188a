import { expect, hydrated, test, watchForReload } from '../support/browser'
import { startJwtSite } from '../support/jwt-site'
import { openAs } from '../support/people'
import { join, keyOf } from '../support/team'

let site
test.beforeAll(async () => {
  site = await startJwtSite()
})
test.afterAll(() => site.stop())

const rowsOf = (page, list) => page.getByRole('list', { name: list }).getByRole('listitem')
const switchTo = (page, workspaceId) => page.evaluate(path => window.useNuxtApp().$router.push(path), `/team/${workspaceId}`)

test('follow a switch and a sign-out on an app\'s own page', async ({ page }) => {
  const [ada, bob] = [await site.signIn({ name: 'Ada' }), await site.signIn({ name: 'Bob' })]
  await join(bob, ada, 'viewer')
  await ada.put('/api/auth/workspace', { workspaceId: ada.workspaceId })
  await keyOf(site, ada, ['workspace.read'])
  await openAs(page, site, ada, '/team')
  const expectNoReload = await watchForReload(page)
  await expect(rowsOf(page, 'Members')).toHaveText([/Ada/])
  await expect(rowsOf(page, 'API keys')).toHaveText([/Agent/])
  await expect(rowsOf(page, 'Audit log').first()).toContainText('Ada created the API key “Agent”')
  await page.getByRole('button', { name: 'Revoke' }).click()
  await expect(page.getByRole('dialog')).toBeVisible()

  await switchTo(page, bob.workspaceId)
  await expect(page.getByRole('dialog')).toBeHidden()
  await expect(page.getByTestId('workspace-name')).toHaveText('Bob\'s workspace')
  await expect(rowsOf(page, 'Members')).toHaveCount(2)
  await expect(page.getByText('No keys yet.')).toBeVisible()
  await expect(page.getByText('(viewer) does not allow')).toHaveText([/users\.manage/, /admin\.access/])
  await expect(page.getByLabel('Email addresses')).toBeHidden()

  await page.context().clearCookies()
  await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')))
  await expect(page.getByText('Sign in to continue.')).toHaveCount(4)
  await expect(page.getByRole('listitem')).toHaveCount(0)
  await expectNoReload()
})

test('offer a stranger the way in, and ask the server for nothing', async ({ page }) => {
  await page.goto(`${site.url}/team`)
  await hydrated(page)
  await expect(page.getByText('Sign in to continue.')).toHaveCount(4)
  await expect(page.getByRole('button')).toHaveCount(0)
  await expect(page.getByRole('link', { name: 'Sign in' })).toHaveAttribute('href', '/sign-in?redirect=/team')
})

test('keep a late request and its answer out of the next workspace', async ({ page }) => {
  const ada = await site.signIn({ name: 'Ada' })
  const { body: next } = await ada.post('/api/workspaces', { name: 'Next' })
  const invitedTo = async id => (await ada.get(`/api/workspaces/${id}/invitations`)).body.items.length
  await openAs(page, site, ada, `/team/${ada.workspaceId}`)
  const switched = Promise.withResolvers()
  await page.route('**/invitations', async (route) => {
    if (route.request().method() === 'POST') await switched.promise
    await route.continue()
  })
  await page.getByLabel('Email addresses').fill('one@example.test, two@example.test')
  await Promise.all([page.waitForRequest('**/invitations'), page.getByRole('button', { name: 'Send invitations' }).click()])

  await switchTo(page, next.id)
  await expect(page.getByTestId('workspace-name')).toHaveText('Next')
  switched.resolve()
  await expect.poll(() => invitedTo(ada.workspaceId)).toBe(2)
  expect(await invitedTo(next.id)).toBe(0)
  await expect(page.getByLabel('Email addresses')).toHaveValue('')
  await expect(page.getByText('one@example.test')).toBeHidden()
})
