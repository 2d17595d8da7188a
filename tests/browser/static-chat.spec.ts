import { gzipSync } from 'node:zlib'
import { expect } from '../support/browser'
import { expectAccessible } from '../support/people'
import { button, composer, expectReply, lastReply, pasteKey, prompts, send, storedMessages, test, threadLinks } from '../support/static-chat'

const authorize = page => page.getByRole('link', { name: 'Authorize' })

test('a first visit fetches at most 200 KB of gzipped JavaScript', async ({ page, site }) => {
  await page.goto(site.url, { waitUntil: 'networkidle' })
  await expect(page.getByText('No threads yet.')).toBeVisible()
  // The page counts too, for its inline scripts.
  const scripts = site.served.filter(({ name }) => /\.(?:js|html)$/.test(name))
  const bytes = scripts.reduce((sum, { content }) => sum + gzipSync(content).length, 0)
  console.log(`First load: ${bytes} bytes gzipped, in ${scripts.length} files.`)
  expect(bytes).toBeGreaterThan(50_000)
  expect(bytes).toBeLessThanOrEqual(200_000)
  await expectAccessible(page)
})

test.describe('under a sub-path', () => {
  test.use({ basePath: '/some one/chat/' })

  test('connects by PKCE, chats, and keeps its threads', async ({ page, site, openRouter, problems }) => {
    await test.step('opened as index.html, it connects and keeps the draft', async () => {
      await page.goto(`${site.url}index.html`)
      await send(page, 'Grüße 🌍 日本語')
      await expect(page.getByRole('alert')).toContainText('Connect OpenRouter first')
      await button(page, 'Connect OpenRouter').click()
      await expect(authorize(page)).toBeVisible()
      expect(new URL(page.url()).searchParams.get('callback_url')).toBe(site.url)
      await authorize(page).click()
      await expect(button(page, 'Disconnect OpenRouter')).toBeVisible()
      await expect(page).toHaveURL(site.url)
      await expect(composer(page)).toHaveValue('Grüße 🌍 日本語')
    })

    await test.step('a model is found by search, and answers', async () => {
      await page.getByRole('button', { name: /^Model:/ }).click()
      await page.getByRole('searchbox').fill('SAGE acme')
      const models = page.getByRole('list', { name: 'Models' }).getByRole('button')
      await expect(models).toHaveCount(1)
      await expectAccessible(page)
      await models.click()
      await composer(page).press('Enter')
      await expectReply(page, 'Echo: Grüße 🌍 日本語')
      expect(openRouter.requests).toMatchObject([{ model: 'acme/sage-2', messages: [{ role: 'user', content: 'Grüße 🌍 日本語' }] }])
    })

    await test.step('a reply streams, stops, and is retried', async () => {
      openRouter.hold('Once upon')
      await send(page, 'A story')
      await expect(lastReply(page)).toContainText('Once upon')
      await button(page, 'Stop').click()
      await expectReply(page, /Once upon\s*Stopped/)
      const { release } = openRouter.hold('Long ago', ' and far away')
      await button(page, 'Retry').click()
      await expect(lastReply(page)).toContainText('Long ago')
      release()
      await expectReply(page, 'Long ago and far away')
      expect(openRouter.requests.at(-1).messages.map(({ content }) => content)).toEqual(['Grüße 🌍 日本語', 'Echo: Grüße 🌍 日本語', 'A story'])
    })

    await test.step('a reload in mid-reply keeps the URL, the prompt and the text, with OpenRouter unreachable', async () => {
      openRouter.hold('Half of a reply')
      await send(page, 'Go on')
      await expect.poll(async () => (await storedMessages(page)).at(-1).content).toBe('Half of a reply')
      const url = page.url()
      expect(url).toContain(`${site.url}?thread=`)
      openRouter.setOutage('reset')
      await page.reload()
      await expect(lastReply(page)).toContainText('Half of a reply')
      await expect(prompts(page)).toContainText(['Grüße', 'A story', 'Go on'])
      await expect(page).toHaveURL(url)

      problems.allow(/Failed to load resource.*api\/v1\/models/)
      await page.getByRole('button', { name: 'Model: Acme: Sage 2' }).click()
      await expect(page.getByRole('dialog').getByRole('alert')).toContainText('cannot be reached')
      openRouter.setOutage()
      await button(page, 'Try again').click()
      await page.getByRole('button', { name: 'Auto Router' }).click()
    })

    await test.step('threads are created, renamed and deleted', async () => {
      await button(page, 'Rename thread').click()
      await page.getByRole('textbox', { name: 'Title' }).fill('Stories')
      await button(page, 'Save').click()
      await page.getByRole('link', { name: 'New thread' }).click()
      await expect(prompts(page)).toHaveCount(0)
      await send(page, 'Second')
      await expectReply(page, 'Echo: Second')
      await expect(threadLinks(page)).toHaveText(['Second', 'Stories'])
      await page.getByRole('link', { name: 'Stories' }).click()
      await expect(page.getByRole('heading', { name: 'Stories' })).toBeVisible()
      const url = page.url()
      await button(page, 'Delete thread').click()
      await button(page, 'Delete').click()
      await expect(threadLinks(page)).toHaveText(['Second'])
      expect(await storedMessages(page)).toHaveLength(2)
      await page.goto(url)
      await expect(page.getByText('There is no such thread here')).toBeVisible()
    })

    await test.step('disconnecting forgets the key', async () => {
      const storage = () => page.evaluate(() => JSON.stringify([localStorage, sessionStorage]))
      expect(await storage()).toContain(openRouter.requests[0].key)
      await page.getByRole('link', { name: 'New thread' }).click()
      await button(page, 'Disconnect OpenRouter').click()
      await expect(button(page, 'Connect OpenRouter')).toBeVisible()
      expect(await storage()).not.toContain(openRouter.requests[0].key)
    })
  })
})

test('renders Markdown that runs nothing and loads nothing', async ({ page, site, openRouter }) => {
  await page.goto(site.url)
  await pasteKey(page, ` ${openRouter.issueKey()} `)
  openRouter.reply([
    '## Plan\n**Bold**, setup.sh and [a link](https://example.invalid/page)',
    `\`\`\`html\n<b>${'wide '.repeat(40)}</b>\n\`\`\``,
    '| Item | Cost |\n|---|--:|\n| Tea | 3 |',
    '![a chart](https://example.invalid/chart.png) [![badge](https://example.invalid/badge.png)](https://example.invalid/ci)',
    '<img src="x" onerror="window.ran = true"><script>window.ran = true</script> [click](javascript:window.ran=true)',
    'The end',
  ].join('\n\n'))
  await send(page, 'Show me')
  await expectReply(page, 'The end')

  const reply = lastReply(page)
  await expect(reply.locator('strong')).toHaveText('Bold')
  await expect(reply.locator('pre code')).toContainText('<b>wide')
  await expect(reply.getByRole('cell', { name: '3' })).toHaveCSS('text-align', /right/)
  await expect(reply.getByRole('link')).toHaveText(['a link', 'Image: a chart', 'Image: badge'])
  await expect(reply.locator('a[href^="https://example.invalid/"][target=_blank][rel~=noreferrer]')).toHaveCount(3)
  await expect(reply.locator('img, script')).toHaveCount(0)
  expect(await page.evaluate(() => window.ran)).toBeUndefined()
  await expectAccessible(page)

  await page.emulateMedia({ colorScheme: 'dark' })
  await page.setViewportSize({ width: 360, height: 700 })
  await expect(page.locator('html')).toHaveClass(/dark/)
  await expectAccessible(page)
  await button(page, 'Show threads').click()
  await expect(threadLinks(page)).toHaveText(['Show me'])
  await threadLinks(page).click()
  await expect(reply).toBeVisible()
})

test('names each failure of OpenRouter, and loses nothing', async ({ page, site, openRouter, problems }) => {
  problems.allow(/Failed to load resource.*api\/v1\//)
  await page.goto(site.url)

  await test.step('an expired code, a code from another attempt, and a stray one', async () => {
    await composer(page).fill('My draft')
    await button(page, 'Connect OpenRouter').click()
    await expect(authorize(page)).toBeVisible()
    openRouter.expireCodes()
    await authorize(page).click()
    await expect(page.getByRole('alert')).toContainText('refused the code, or it has expired')

    await button(page, 'Connect OpenRouter').click()
    const earlierCallback = await authorize(page).getAttribute('href')
    await page.goto(site.url)
    await button(page, 'Connect OpenRouter').click()
    await expect(authorize(page)).toBeVisible()
    await page.goto(earlierCallback)
    await expect(page.getByRole('alert')).toContainText('refused the code')

    await page.goto(earlierCallback)
    await expect(page.getByRole('alert')).toContainText('not started in this tab')
    await expect(composer(page)).toHaveValue('My draft')
  })

  await pasteKey(page, 'sk-or-v1-revoked')
  await send(page, 'Prompt 0')
  await expectReply(page, 'did not accept your key')
  await button(page, 'Disconnect OpenRouter').click()
  await pasteKey(page, openRouter.issueKey())

  const { drop } = openRouter.hold('Before the drop')
  const dropped = /Before the drop\s*The connection dropped/
  await send(page, 'Prompt 1')
  await expect(lastReply(page)).toContainText('Before the drop')
  drop()
  await expectReply(page, dropped)

  const failures = [
    [() => openRouter.refuse(402), /over its cost.*can only afford 11782.*adjust the key's daily limit/],
    [() => openRouter.refuse(429), /limiting your requests/],
    [() => openRouter.refuse(502), /status 502/],
    [() => openRouter.failMidStream('Before the error', 'Overloaded'), /Before the error\s*The model failed.*Overloaded/],
    [() => openRouter.setOutage('reset'), /cannot be reached/],
  ]
  for (const [index, [provoke, message]] of failures.entries()) {
    provoke()
    await send(page, `Prompt ${index + 2}`)
    await expectReply(page, message)
  }

  await page.reload()
  await expect(prompts(page)).toContainText(Array.from({ length: failures.length + 2 }, (_, index) => `Prompt ${index}`))
  await expect(page.locator('article[data-role=assistant]')).toContainText([/did not accept your key/, dropped, ...failures.map(([, message]) => message)])
  await expectAccessible(page)
  openRouter.setOutage()
  await button(page, 'Retry').click()
  await expectReply(page, 'Echo: Prompt 6')
})
