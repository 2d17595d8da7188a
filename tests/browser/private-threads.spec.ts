import { startOpenRouter } from '../stand-ins/openrouter'
import { expect, hydrated, test, watchForReload } from '../support/browser'
import { startJwtSite } from '../support/jwt-site'
import { choose, expectAccessible, openAs } from '../support/people'
import { join } from '../support/team'
import { messagesOf, pasteKey, say, threadsOf } from '../support/workspace-chat'

let openRouter, site
test.beforeAll(async () => {
  openRouter = await startOpenRouter()
  site = await startJwtSite({ store: 'convex', isDirect: true, env: { NUXT_PUBLIC_OPEN_ROUTER_URL: openRouter.url } })
})
test.afterAll(() => Promise.all([site.stop(), openRouter.close()]))
test.beforeEach(({ problems }) => problems.allow(/status of 403/))

const composerOf = page => page.getByLabel('Message', { exact: true })
/** What the next poll would do, without the wait. */
const returnTo = page => page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')))

async function shareWith(page, name) {
  await choose(page, page.getByRole('button', { name: 'Add a member or group' }), name)
  await page.getByRole('dialog').getByRole('button', { name: 'Share', exact: true }).click()
  await expect(page.getByRole('list', { name: 'Shared with' })).toContainText(name)
}

test('three people: a thread is made private, shared with a guest, unshared while open, and taken over', async ({ page, newPerson }) => {
  const olga = await site.signIn({ name: 'Olga' })
  const [ada, gus] = [await join(olga, await site.signIn({ name: 'Ada' }), 'editor'), await join(olga, await site.signIn({ name: 'Gus' }), 'guest')]
  const base = `/api/workspaces/${olga.workspaceId}`
  await olga.put(`${base}/threads/lunch`, { title: 'Lunch' })
  await ada.put(`${base}/threads/pay`, { title: 'Pay review' })
  await ada.post(`${base}/threads/pay/messages`, { messages: [{ id: 'm1', role: 'user', content: 'The numbers' }] })
  await gus.put('/api/auth/workspace', { workspaceId: olga.workspaceId })
  const path = `/w/${olga.workspaceId}?thread=pay`

  const [olgas, guss] = [await openAs(await newPerson(), site, olga, path), await openAs(await newPerson(), site, gus, '/')]
  await expect(messagesOf(olgas)).toHaveText([/The numbers/])
  await expect(guss.getByText('You see the threads that are shared with you.')).toBeVisible()
  await expect(guss.getByText('No threads yet.')).toBeVisible()

  await openAs(page, site, ada, path)
  await page.setViewportSize({ width: 360, height: 740 })
  await page.getByRole('button', { name: 'Share' }).click()
  await page.getByRole('switch', { name: 'Private' }).click()
  await expect(olgas.getByText('You no longer have access to this thread')).toBeVisible()
  await expect(threadsOf(olgas)).toHaveText(['Lunch'])
  await expect(olgas.locator('html')).not.toContainText(/Pay review|The numbers/)

  await shareWith(page, 'Gus')
  await expectAccessible(page)
  await returnTo(guss)
  await expect(threadsOf(guss)).toHaveText([/Pay review.*private/])
  await threadsOf(guss).click()
  await expect(messagesOf(guss)).toHaveText([/The numbers/])
  await expect(guss.getByText('This thread is not shared with you for writing.')).toBeVisible()
  await expect(composerOf(guss)).toBeHidden()

  // No live query tells of this one, so the poll must.
  await choose(page, page.getByRole('combobox', { name: 'Role of Gus' }), /writer/i)
  await composerOf(guss).fill('Half a thought')
  for (const name of ['Share', 'Delete thread']) await expect(guss.getByRole('button', { name })).toBeHidden()
  await expect(guss).toHaveTitle(/Pay review/)

  const expectNoReload = await watchForReload(guss)
  await page.getByRole('button', { name: 'Stop sharing with Gus' }).click()
  await expect(guss.getByText('You no longer have access to this thread')).toBeVisible()
  await expect(guss.locator('html')).not.toContainText(/Pay review|The numbers/)
  await expect(guss).not.toHaveTitle(/Pay review/)
  await expect(composerOf(guss)).toHaveValue('Half a thought')
  await expect(guss.getByRole('button', { name: 'Take it over' })).toBeHidden()
  await expectNoReload()
  await expectAccessible(guss)
  await guss.setViewportSize({ width: 360, height: 740 })
  await expectAccessible(guss)

  await olgas.getByRole('button', { name: 'Take it over' }).click()
  await olgas.getByRole('button', { name: 'Take over' }).click()
  await expect(messagesOf(olgas)).toHaveText([/The numbers/])
  expect((await olga.get(`${base}/audit`)).body.items[0]).toMatchObject({ action: 'record.taken_over', after: { recordId: 'pay' } })
})

test('a thread is private from its first message, and a reply stops once the thread is lost', async ({ page }) => {
  const olga = await site.signIn()
  const ada = await join(olga, await site.signIn(), 'editor')
  const base = `/api/workspaces/${olga.workspaceId}`
  await openAs(page, site, ada, `/w/${olga.workspaceId}`)
  await page.getByRole('switch', { name: 'Private' }).click()
  await page.reload()
  await hydrated(page)
  await expect(page.getByRole('switch', { name: 'Private' })).toBeChecked()

  await pasteKey(page, openRouter)
  const held = openRouter.hold('First half')
  await say(page, 'Between us')
  await expect(messagesOf(page).last()).toContainText('First half')
  await expect(threadsOf(page)).toHaveText([/Between us.*private/])
  expect((await olga.get(`${base}/threads`)).body.items).toEqual([])

  const replyEnded = page.waitForEvent('requestfailed', request => request.url().startsWith(openRouter.url))
  await ada.delete(`${base}/shares/thread/${new URL(page.url()).searchParams.get('thread')}?userId=${ada.userId}`)
  await replyEnded
  await expect(page.locator('html')).not.toContainText(/Between us|First half/)
  held.release()
})
