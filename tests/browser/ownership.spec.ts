import { expect, hydrated, test } from '../support/browser'
import { startJwtSite } from '../support/jwt-site'
import { choose, expectAccessible, openAs } from '../support/people'
import { grantTo, join } from '../support/team'

let site
test.beforeAll(async () => void (site = await startJwtSite()))
test.afterAll(() => site.stop())

test('an admin is warned before suspending an only owner, and then appoints a member', async ({ page }) => {
  const ada = await site.signIn({ name: 'Ada' })
  const eve = await join(ada, await site.signIn({ name: 'Eve' }), 'editor')
  const admin = await grantTo(site, await site.signIn({ name: 'Admin' }), 'deployment.admin')

  await openAs(page, site, admin, `/admin/users/${ada.userId}`)
  await page.getByRole('button', { name: 'Suspend' }).click()
  await expect(page.getByRole('dialog')).toContainText(/only owner of “.?Ada's workspace/)
  await page.getByRole('button', { name: 'Suspend user' }).click()
  await expect(page.getByText('Workspaces with no owner who can sign in')).toBeVisible()

  await page.getByRole('link', { name: 'Workspaces' }).click()
  await page.getByRole('button', { name: 'Appoint an owner' }).click()
  await expect(page.getByRole('dialog').getByRole('button', { name: /^Appoint / })).toHaveCount(1)
  // The pointer may have come to rest on that button, which is paler then.
  await page.mouse.move(0, 0)
  await expectAccessible(page)
  await page.getByRole('button', { name: 'Appoint Eve' }).click()
  await expect(page.getByRole('listitem').filter({ hasText: 'Ada\'s workspace' })).toContainText('Owned by Eve')
  await expect(page.getByRole('button', { name: 'Appoint an owner' })).toHaveCount(0)
  expect((await eve.get(`/api/workspaces/${ada.workspaceId}`)).body.role).toBe('owner')
})

test('under read-only, an owner revokes a link, demotes and removes, and is offered no way to add anyone', async ({ page }) => {
  const ada = await site.signIn({ name: 'Ada' })
  await join(ada, await site.signIn({ name: 'Bob' }), 'owner')
  await ada.post(`/api/workspaces/${ada.workspaceId}/invitations`, { role: 'viewer' })
  await ada.put(`/api/workspaces/${ada.workspaceId}/policies/read-only`, { enabled: true })

  await openAs(page, site, ada, `/w/${ada.workspaceId}/members`)
  await hydrated(page)
  await expect(page.getByRole('button', { name: /Replace link|Send|Invite/ })).toHaveCount(0)
  await page.getByRole('button', { name: 'Revoke' }).click()
  await expect(page.getByText('Nobody is waiting to join.')).toBeVisible()
  await choose(page, page.getByLabel('Role of Bob'), 'Editor')
  await expect(page.getByLabel('Role of Bob')).toHaveText('Editor')
  await page.getByRole('button', { name: 'Actions for Bob' }).click()
  await expect(page.getByRole('menuitem')).toHaveText(['Remove member', 'Inspect access'])
  await page.getByRole('menuitem', { name: 'Remove member' }).click()
  await page.getByRole('button', { name: 'Remove member' }).click()
  await expect(page.getByRole('list', { name: 'Members' }).getByRole('listitem')).toHaveCount(1)
})
