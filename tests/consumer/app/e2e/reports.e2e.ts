import { expect, test } from '@playwright/test'
import { signInAs } from 'nuxt-gatehouse/testing/playwright'

test('an analyst sees the reports, and a viewer beside them does not', async ({ page, browser }) => {
  const { workspaceId } = await signInAs(page, 'analyst')
  await page.goto('/reports')
  await expect(page.getByRole('heading', { name: 'Quarterly figures' })).toBeVisible()

  const colleague = await browser.newPage()
  await signInAs(colleague, 'viewer', { workspaceId })
  expect((await colleague.goto('/reports'))?.status()).toBe(403)
})
