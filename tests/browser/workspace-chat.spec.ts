import { startOpenRouter } from '../stand-ins/openrouter'
import { expect, hydrated, test } from '../support/browser'
import { startJwtSite } from '../support/jwt-site'
import { newAccount, signOut, signUpByApi, submitSignIn, submitSignUp } from '../support/local-account'
import { expectAccessible, openAs } from '../support/people'
import { startPostgres } from '../support/postgres'
import { startServer } from '../support/server'
import { join } from '../support/team'
import { messagesOf, pasteKey, say, threadsOf } from '../support/workspace-chat'
import { switchWorkspace } from '../support/workspace-journey'

let openRouter, site, local
test.beforeAll(async () => {
  openRouter = await startOpenRouter()
  const env = { NUXT_PUBLIC_OPEN_ROUTER_URL: openRouter.url }
  ;[site, local] = await Promise.all([startJwtSite({ store: 'convex', env }), startServer({ env })])
})
test.afterAll(() => Promise.all([site.stop(), local.stop(), openRouter.close()]))

/** Fails the check that it returns if `text` is ever in the page together with `beside`. */
async function watchForMix(page, text, beside) {
  await page.evaluate(([text, beside]) => new MutationObserver(() => {
    window.hasMixed ||= document.querySelector('main')?.textContent.includes(text) && document.querySelector('[data-testid=workspace-name]')?.textContent === beside
  }).observe(document.body, { subtree: true, childList: true, characterData: true }), [text, beside])
  return async () => expect(await page.evaluate(() => window.hasMixed)).toBe(false)
}

test('an owner and an editor share a thread, and a viewer reads it and is told why that is all', async ({ page, newPerson }) => {
  const ada = await site.signIn({ name: 'Ada' })
  const [bob, eve] = [await join(ada, await site.signIn({ name: 'Bob' }), 'editor'), await join(ada, await site.signIn({ name: 'Eve' }), 'viewer')]
  const sentToUs = []
  page.on('request', request => request.url().startsWith(site.url) && sentToUs.push(JSON.stringify([request.url(), request.headers(), request.postData()])))

  await openAs(page, site, ada, '/')
  const key = await pasteKey(page, openRouter)
  await say(page, 'Plan the launch')
  await expect(messagesOf(page)).toHaveText([/Ada.*Plan the launch/, /for Ada.*Echo: Plan the launch/])
  const path = page.url().slice(site.url.length)

  const bobs = await openAs(await newPerson(), site, bob, path)
  await pasteKey(bobs, openRouter)
  await Promise.all([say(page, 'From Ada'), say(bobs, 'From Bob')])
  for (const someone of [page, bobs]) {
    await expect(messagesOf(someone)).toHaveCount(6)
    await expect(someone.locator('[data-role=user]', { hasText: 'From Bob' })).toHaveText(/^Bob/)
  }
  expect(sentToUs.filter(request => request.includes(key))).toEqual([])

  const eves = await openAs(await newPerson(), site, eve, path)
  await expect(messagesOf(eves)).toHaveCount(6)
  await expect(eves.getByText('Your role in this workspace (viewer) does not allow workspace.write.')).toBeVisible()
  for (const name of ['Send', 'Retry', 'Delete thread', 'Paste a key']) await expect(eves.getByRole('button', { name, exact: true })).toBeHidden()
  await expectAccessible(eves)

  // In her own workspace she is the owner, and sees nothing of Ada's.
  const expectNoMix = await watchForMix(eves, 'Plan the launch', 'Eve\'s workspace')
  await switchWorkspace(eves, 'Eve\'s workspace')
  await expect(eves.getByText('No threads yet.')).toBeVisible()
  await expect(eves.getByLabel('Message', { exact: true })).toBeEditable()
  await expectNoMix()
})

test('a reply that is still streaming is saved to the workspace it began in', async ({ page }) => {
  const ada = await site.signIn({ name: 'Ada' })
  const other = (await ada.post('/api/workspaces', { name: 'Other' })).body
  await openAs(page, site, ada, '/w')
  await pasteKey(page, openRouter)
  const held = openRouter.hold('First half, ', 'second half.')
  await say(page, 'Secret question')
  await expect(messagesOf(page).last()).toContainText('First half,')
  const threadId = new URL(page.url()).searchParams.get('thread')

  const expectNoMix = await watchForMix(page, 'Secret question', 'Other')
  await switchWorkspace(page, 'Other')
  held.release()
  await expect.poll(async () => (await ada.get(`/api/workspaces/${ada.workspaceId}/threads/${threadId}/messages`)).body.items[0])
    .toMatchObject({ content: 'First half, second half.', status: 'complete' })
  expect((await ada.get(`/api/workspaces/${other.id}/threads`)).body.items).toEqual([])
  await expectNoMix()
})

test('local threads are copied once after sign-in, and the next user gets neither the key nor the threads', async ({ page, problems }) => {
  problems.allow(/ERR_FAILED/, /status of 403/)
  const [ada, bob] = [await signUpByApi(local), await signUpByApi(local)]
  await page.goto(local.url)
  await pasteKey(page, openRouter)
  for (const text of ['Local one', 'Local two']) {
    await page.getByRole('link', { name: 'New thread' }).click()
    await expect(messagesOf(page)).toHaveCount(0)
    await say(page, text)
    await expect(page.getByRole('button', { name: 'Retry' })).toBeVisible()
  }

  await page.getByRole('link', { name: 'Sign in' }).click()
  await submitSignIn(page, ada)
  await expect(page.getByText('This workspace sees its threads, except private ones.')).toBeVisible()
  const copy = page.getByRole('button', { name: 'Copy them to this workspace' })
  await page.route('**/messages', route => route.abort())
  await copy.click()
  await expect(page.getByRole('alert')).toContainText('Copy again to go on')
  await page.unroute('**/messages')
  for (let run = 0; run < 2; run++) {
    await copy.click()
    await expect(page.getByText('Copied 2 of 2.')).toBeVisible()
  }
  await expect(threadsOf(page)).toHaveText(['Local two', 'Local one'])
  await threadsOf(page).last().click()
  await expect(messagesOf(page)).toHaveText([/Local one/, /Echo: Local one/])

  // A copy that has since been closed to her holds up no other.
  const workspaceId = new URL(page.url()).pathname.split('/').at(-1)
  const threadId = new URL(page.url()).searchParams.get('thread')
  await threadsOf(page).first().click()
  await ada.put(`/api/workspaces/${workspaceId}/threads/${threadId}/privacy`, { restricted: true })
  await ada.delete(`/api/workspaces/${workspaceId}/shares/thread/${threadId}?userId=${ada.userId}`)
  await copy.click()
  await expect(page.getByText('Copied 1 of 2. Left out 1 that you may not write to here.')).toBeVisible()

  const key = await pasteKey(page, openRouter)
  await page.reload()
  await hydrated(page)
  await expect(page.getByRole('button', { name: 'Disconnect OpenRouter' })).toBeVisible()
  await signOut(page)
  expect(await page.evaluate(() => JSON.stringify([localStorage, sessionStorage]))).not.toContain(key)
  await submitSignIn(page, bob)
  await expect(page.getByRole('button', { name: 'Connect OpenRouter', exact: true })).toBeVisible()
  await expect(page.getByText('No threads yet.')).toBeVisible()
})

test('on local and Postgres, someone signs up, chats, and finds the thread after signing in again', async ({ page, atEnd }) => {
  const postgres = await startPostgres()
  const server = await startServer({ env: { ...postgres.env, NUXT_PUBLIC_OPEN_ROUTER_URL: openRouter.url } })
  atEnd(() => server.stop().finally(postgres.close))
  const ada = newAccount()
  await page.goto(`${server.url}/sign-up`)
  await hydrated(page)
  await submitSignUp(page, ada)
  await pasteKey(page, openRouter)
  await say(page, 'Plan the launch')
  await expect(messagesOf(page)).toHaveText([/Ada.*Plan the launch/, /Echo: Plan the launch/])
  await expect.poll(() => postgres.query('SELECT 1 FROM gatehouse.chat_messages')).toHaveLength(2)

  await signOut(page)
  await submitSignIn(page, ada)
  await expect(threadsOf(page)).toHaveText(['Plan the launch'])
})
