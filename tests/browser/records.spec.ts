import { expect, test } from '../support/browser'
import { startJwtSite } from '../support/jwt-site'
import { openAs } from '../support/people'

test('200 rows cost no request after a server render, and one in the browser', async ({ page, atEnd }) => {
  const site = await startJwtSite()
  atEnd(site.stop)
  const ada = await site.signIn()
  for (let count = 0; count < 200; count++) await ada.post('/api/probe/docs', {})
  const asked = []
  page.on('request', request => request.url().includes('/api/auth/can') && asked.push(request.postDataJSON().checks.length))

  await openAs(page, site, ada, '/probe-docs')
  await expect(page.getByRole('button', { name: 'Edit' })).toHaveCount(200)
  expect(asked).toEqual([])

  await openAs(page, site, ada, '/probe')
  asked.length = 0
  await page.evaluate(() => void window.useNuxtApp().$router.push('/probe-docs'))
  await expect(page.getByRole('button', { name: 'Edit' })).toHaveCount(200)
  expect(asked).toEqual([200])

  await ada.delete(`/api/probe/docs/${(await ada.get('/api/probe/docs')).body[0].id}`)
  await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')))
  await expect(page.getByRole('button', { name: 'Edit' })).toHaveCount(199)
})
