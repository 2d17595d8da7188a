import { expect, hydrated, test, watchForReload } from '../support/browser'
import { startJwtSite } from '../support/jwt-site'
import { openAs } from '../support/people'
import { grantTo, join } from '../support/team'

let site
test.beforeAll(async () => void (site = await startJwtSite({ env: { NUXT_PUBLIC_AUTH_HOME: '/todos', NUXT_PUBLIC_AUTH_ISOLATE: 'true' } })))
test.afterAll(() => site.stop())

/** Someone with two workspaces, whose last choice is the first. */
async function personWithTwo(role = 'editor') {
  const [person, owner] = [await site.signIn(), await site.signIn()]
  await join(owner, person, role)
  await person.put('/api/auth/workspace', { workspaceId: person.workspaceId })
  return { person, owner, first: person.workspaceId, second: owner.workspaceId }
}

async function expectIn(page, workspaceId) {
  for (const id of ['#workspace', '#data', '#by-cookie']) await expect(page.locator(id)).toHaveText(workspaceId)
  await expect(page.locator('#island')).toHaveText(new RegExp(`^island:(?!none).*/${workspaceId}/${workspaceId}$`))
}

async function actedIn(name) {
  const read = async () => (await site.anonymous.get('/api/probe/state')).body.actedIn[name]
  await expect.poll(read).toBeDefined()
  return read()
}

const switchTo = (page, workspaceId) => page.evaluate(id => void window.switchTo(id), workspaceId)
const askWorker = (page, url = '/probe-where') => page.evaluate(url => new Promise((resolve) => {
  const code = `fetch('${location.origin + url}').then(async answer => postMessage(answer.ok ? await answer.text() : answer.status))`
  new Worker(URL.createObjectURL(new Blob([code]))).onmessage = ({ data }) => resolve(data)
}), url)

for (const hasOtherTab of [false, true]) {
  test(`every transport acts in its page's workspace, ${hasOtherTab ? 'beside a tab in another' : 'whatever the last choice'}`, async ({ page, context, problems }) => {
    problems.allow(/status of 409/)
    const { person, first, second } = await personWithTwo()
    const path = `/teams/${second}/todos`
    await openAs(page, site, person, path)
    const other = hasOtherTab && await openAs(await context.newPage(), site, person, `/teams/${first}/todos`)
    await expectIn(page, second)

    const answers = await page.evaluate((name) => {
      const firstMessage = connection => new Promise(resolve => connection.onmessage = ({ data }) => resolve(connection.close() ?? data))
      const byXhr = method => new Promise((resolve) => {
        const request = Object.assign(new XMLHttpRequest(), { onload: () => resolve(request.responseText) })
        request.open(method, '/probe-where')
        request.send(new FormData())
      })
      navigator.sendBeacon(`/probe-where?as=${name}`)
      return Promise.all([
        ...['GET', 'POST'].flatMap(method => [fetch('/probe-where', { method }).then(answer => answer.text()), byXhr(method)]),
        firstMessage(new EventSource('/probe-live/stream')),
        firstMessage(new WebSocket(`ws://${location.host}/probe-live/socket`)),
      ])
    }, second)
    expect([...answers, await actedIn(second)]).toEqual(Array(7).fill(second))

    // A worker or an image cannot say which tab it belongs to.
    expect(await askWorker(page)).toBe(hasOtherTab ? 409 : second)
    expect(await askWorker(page, await page.evaluate(() => window.inWorkspace('/probe-where')))).toBe(second)
    const showImage = () => page.evaluate(() => void (new Image().src = '/probe-where?as=image'))
    const [image] = await Promise.all([page.waitForResponse(/as=image/), showImage()])
    expect(image.ok() ? await actedIn('image') : image.status()).toBe(hasOtherTab ? 409 : second)
    expect(await (await page.request.get(`${site.url}/probe-where`)).text()).toBe(first)

    for (const text of ['Plain link', 'Post', 'Get']) {
      await page.getByText(text, { exact: true }).click()
      await expect(page.locator('body')).toHaveText(second)
      await openAs(page, site, person, path)
    }
    if (!other) return
    await other.close()
    await expect.poll(() => askWorker(page)).toBe(second)
  })
}

test('a page without a workspace in its URL keeps its own after a switch in another tab', async ({ page, context }) => {
  const { person, first, second } = await personWithTwo()
  await openAs(page, site, person, '/todos')
  const other = await openAs(await context.newPage(), site, person, '/todos')
  const expectNoReload = await watchForReload(other)
  await switchTo(other, second)
  await expectIn(other, second)
  await expectNoReload()

  expect(await (await page.reload()).text()).not.toContain(`>${second}<`)
  await hydrated(page)
  await page.getByText('Other').click()
  await page.waitForURL('**/other')
  await expectIn(page, first)

  // As on iOS, which has no `beforeunload`.
  await page.evaluate(() => addEventListener('beforeunload', () => document.cookie = 'gatehouse.tab-next=; max-age=0; path=/'))
  expect(await (await page.reload()).text()).toContain(`>${second}<`)
  await expectIn(page, first)
})

test('a switch repeats no write, and leaves no socket in the last workspace', async ({ page }) => {
  const { person, first, second } = await personWithTwo()
  await openAs(page, site, person, '/todos')
  const writes = []
  page.on('request', request => request.url().includes('/probe/write') && writes.push(request))
  await page.evaluate(() => window.write())
  await Promise.all([page.waitForEvent('load'), switchTo(page, second)])
  await hydrated(page)
  await expectIn(page, second)
  expect(writes).toHaveLength(1)

  await page.evaluate(() => new Promise(resolve => new WebSocket(`ws://${location.host}/probe-live/socket`).onmessage = () => resolve()))
  await Promise.all([page.waitForEvent('load'), switchTo(page, first)])
  await expectIn(page, first)
})

test('a switch opens the same page of the new workspace, or home if that is closed to them; leaving leads home', async ({ page }) => {
  const { person, first, second } = await personWithTwo()
  const third = await site.signIn()
  await join(third, person, 'viewer')
  await openAs(page, site, person, `/teams/${first}/todos?sort=age`)
  await switchTo(page, second)
  await expect(page).toHaveURL(`${site.url}/teams/${second}/todos?sort=age`)
  await expectIn(page, second)
  await switchTo(page, third.workspaceId)
  await expect(page).toHaveURL(`${site.url}/todos`)
  await expectIn(page, third.workspaceId)
  await page.evaluate(id => window.leave(id), third.workspaceId)
  await expectIn(page, first)
})

test('accepting an invitation leads home, in the joined workspace', async ({ page }) => {
  const [person, owner] = [await site.signIn(), await site.signIn()]
  const { body: { token } } = await owner.post(`/api/workspaces/${owner.workspaceId}/invitations`, { role: 'viewer' })
  await openAs(page, site, person, `/invite/${token}`)
  await page.getByRole('button', { name: 'Accept invitation' }).click()
  await expect(page).toHaveURL(`${site.url}/todos`)
  await expectIn(page, owner.workspaceId)
})

test('a page that was made signed out fetches its data again, in the tab\'s workspace', async ({ page, problems }) => {
  // Nuxt fixes a prerendered page's provider at build time, and this build has no key for it.
  problems.allow(/clerk/i)
  const { person, first, second } = await personWithTwo()
  await expectIn(await openAs(page, site, person, '/todos/cached'), first)
  await openAs(page, site, person, `/teams/${second}/todos`)
  await page.getByText('Cached').click()
  await page.waitForURL('**/cached')
  await expectIn(page, second)
  await openAs(page, site, person, '/todos/prerendered')
  await expect(page.locator('#data')).toHaveText(second)

  const strangersCopy = (await site.anonymous.page('/todos')).text
  await page.route('**/todos', route => route.fulfill({ contentType: 'text/html', body: strangersCopy }))
  await expectIn(await openAs(page, site, person, '/todos'), second)
})

test('an open page stays open when its reader is suspended', async ({ page, problems }) => {
  problems.allow(/status of 403/)
  const { person, owner } = await personWithTwo()
  await openAs(page, site, person, '/todos')
  await (await grantTo(site, owner, 'deployment.admin')).put(`/api/admin/users/${person.userId}/suspension`, {})
  await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')))
  await expect(page.locator('#workspace')).toHaveText('none')
  await expect(page.getByText('Plain link')).toBeVisible()
})
