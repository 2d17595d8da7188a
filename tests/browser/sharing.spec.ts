import { callerOf } from '../support/api'
import { expect, hydrated, test } from '../support/browser'
import { startJwtSite } from '../support/jwt-site'
import { choose, expectAccessible, openAs } from '../support/people'
import { join, keyOf } from '../support/team'

const PHONE = { viewport: { width: 360, height: 740 }, colorScheme: 'dark' }

let site
test.beforeAll(async () => void (site = await startJwtSite()))
test.afterAll(() => site.stop())

const rowsOf = (page, list) => page.getByRole('list', { name: list }).getByRole('listitem')
const button = (page, name) => page.getByRole('button', { name, exact: true })
const tabsOf = page => page.getByRole('navigation', { name: 'Sections' }).getByRole('link')

/** Ada owns the workspace. Each of the others joins in the role given, and acts there. */
async function newTeam(roles = {}) {
  const ada = await site.signIn({ name: 'Ada' })
  const team = { ada, api: `/api/workspaces/${ada.workspaceId}`, home: `/w/${ada.workspaceId}` }
  for (const [name, role] of Object.entries(roles)) {
    const person = await join(ada, await site.signIn({ name }), role)
    team[name] = { ...person, ...callerOf(site, { ...person.headers, 'x-workspace-id': ada.workspaceId }) }
  }
  return team
}

async function openDialog(page, person, { id, restricted }, on = site) {
  await openAs(page, on, person, `/probe-share/${id}${restricted ? '?restricted' : ''}`)
  await button(page, 'Sharing').click()
  await expect(page.getByRole('dialog')).toBeVisible()
}

async function search(page, text) {
  await page.getByRole('button', { name: /^Add a member/ }).click()
  await page.getByPlaceholder('Search…').fill(text)
}

async function pick(page, text, name) {
  await search(page, text)
  await expect(page.getByRole('option')).toHaveText([name])
  await page.keyboard.press('Enter')
  await expect(page.getByRole('listbox')).toBeHidden()
}

test('an owner shares with a member and a group, changes a role, is refused, and unshares', async ({ page, problems }) => {
  problems.allow(/status of 404/)
  const { ada, Bob, Cy, api } = await newTeam({ Bob: 'guest', Cy: 'viewer' })
  await ada.post(`${api}/groups`, { name: 'Design' })
  const { body: doc } = await ada.post('/api/probe/docs', {})
  await openDialog(page, ada, doc)
  await expect(page.getByRole('dialog', { name: 'Share “Plan <b>B</b>”' })).toContainText('Not shared with anyone yet.')

  await pick(page, 'bob', /Bob/)
  await button(page, 'Share').click()
  await expect(rowsOf(page, 'Shared with')).toHaveText([/Bob.*Reader/])
  expect((await Bob.get(`/api/probe/docs/${doc.id}`)).status).toBe(200)
  await pick(page, 'sign', /Design/)
  await button(page, 'Share').click()
  await choose(page, page.getByLabel('Role of Design'), 'Manager')
  await expect(rowsOf(page, 'Shared with')).toHaveText([/Bob.*Reader/, /Design.*Manager/])
  await expectAccessible(page)

  await pick(page, Cy.email, /Cy/)
  await ada.delete(`${api}/members/${Cy.userId}`)
  await button(page, 'Share').click()
  await expect(page.getByRole('alert')).toContainText('That user is not a member of this workspace.')

  await button(page, 'Stop sharing with Bob').click()
  await expect(rowsOf(page, 'Shared with')).toHaveText([/Design/])
  expect((await Bob.get(`/api/probe/docs/${doc.id}`)).status).toBe(403)

  // The app's own switch, in the slot. Ada has no share, so she has shut herself out.
  await page.getByLabel('Private').check()
  await expect(page.getByRole('dialog')).toContainText('Only a share gives access')
  await expect(button(page, 'Share')).toBeHidden()
  await expect(button(page, 'Stop sharing with Design')).toBeHidden()
  await button(page, 'Take over').click()
  await expect(rowsOf(page, 'Shared with')).toHaveText([/Design/, /Ada.*Manager/])
  await expect(button(page, 'Take over')).toBeHidden()
  expect((await ada.get(`${api}/audit`)).body.items[0].action).toBe('record.taken_over')
  await page.keyboard.press('Escape')
  await expect(page.getByTestId('state')).toHaveText('Open after 5 changes')
})

test('a guest who may share finds only whom they name in full, and gives up their own share', async ({ newPerson, problems }) => {
  problems.allow(/status of 403/)
  const { ada, Bob, Cy, api } = await newTeam({ Bob: 'guest', Cy: 'viewer' })
  const { body: doc } = await ada.post('/api/probe/docs', { restricted: true })
  await ada.put(`${api}/shares/doc/${doc.id}`, { userId: Bob.userId, role: 'manager' })
  const page = await newPerson(PHONE)
  await openDialog(page, Bob, doc)

  await search(page, 'Cy')
  await expect(page.getByText('Type a member\'s whole address')).toBeVisible()
  await page.getByPlaceholder('Search…').fill(Cy.email)
  await page.getByRole('option', { name: 'Cy' }).click()
  await button(page, 'Share').click()
  await expect(rowsOf(page, 'Shared with')).toHaveText([/Ada/, /Bob/, /Cy.*Reader/])
  await expectAccessible(page)

  await button(page, 'Stop sharing with Bob').click()
  await button(page, 'Give up my share').click()
  await expect(page.getByRole('dialog')).toContainText('Neither your role nor a share gives you users.manage here.')
  await expect(page.getByRole('listitem')).toHaveCount(0)
  await expect(page.getByTestId('state')).toHaveText('Closed after 2 changes')
})

test('a manager makes, fills, renames and deletes a group, and a member leaves it', async ({ page, newPerson, problems }) => {
  problems.allow(/status of 409/)
  const { ada, Bob, api, home } = await newTeam({ Bob: 'viewer', Cy: 'viewer' })
  await ada.post(`${api}/groups`, { name: 'Sales' })
  await openAs(page, site, ada, `${home}/groups`)
  await button(page, 'New group').click()
  await page.getByLabel('Name').fill('sales')
  await button(page, 'Create group').click()
  await expect(page.getByRole('alert')).toContainText('already has a group of that name')
  await page.getByLabel('Name').fill('Design')
  await button(page, 'Create group').click()
  for (const name of ['Bob', 'Cy']) {
    await pick(page, name, new RegExp(name))
    await button(page, 'Add').click()
    await expect(button(page, `Remove ${name}`)).toBeVisible()
  }
  await expectAccessible(page)
  await button(page, 'Remove Cy').click()
  await expect(rowsOf(page, 'Members')).toHaveText([/Bob/])
  await button(page, 'Close').click()

  const bobs = await openAs(await newPerson(PHONE), site, Bob, `${home}/groups`)
  await expect(bobs.getByRole('main').getByRole('button')).toHaveText(['Members', 'Members'])
  await button(bobs, 'Members of Design').click()
  await button(bobs, 'Leave').click()
  await button(bobs, 'Leave group').click()
  await expect(bobs.getByRole('dialog')).toContainText('No members.')

  await button(page, 'Actions for Design').click()
  await page.getByRole('menuitem', { name: 'Rename group' }).click()
  await page.getByRole('textbox', { name: 'Name' }).fill('Art')
  await button(page, 'Save').click()
  await button(page, 'Actions for Sales').click()
  await page.getByRole('menuitem', { name: 'Delete group' }).click()
  await button(page, 'Delete group').click()
  await expect(rowsOf(page, 'Groups')).toHaveText([/Art/])
})

test('an own role is made, given, bound by what its holder has, and deleted once it is unused', async ({ page, newPerson, problems }) => {
  problems.allow(/status of 409/)
  const { ada, Bob, api, home } = await newTeam({ Bob: 'viewer' })
  await ada.post(`${api}/roles`, { name: 'Writer', permissions: ['workspace.write'] })
  await openAs(page, site, ada, `${home}/roles`)
  await button(page, 'New role').click()
  await page.getByLabel('Name').fill('iOS leads')
  for (const name of ['Read content', 'Manage members']) await page.getByRole('checkbox', { name }).click()
  await expectAccessible(page)
  await button(page, 'Create role').click()
  await expect(rowsOf(page, 'own roles')).toHaveText([/iOS leads\s*Read content\s*Manage members/, /Writer/])
  await tabsOf(page).getByText('Members').click()
  await choose(page, page.getByLabel('Role of Bob'), 'iOS leads')
  await expect(page.getByLabel('Role of Bob')).toHaveText('iOS leads')

  const bobs = await openAs(await newPerson(PHONE), site, Bob, `${home}/members`)
  await bobs.getByLabel('Role', { exact: true }).click()
  await expect(bobs.getByRole('option')).toHaveText(['Viewer', 'Recruiter', 'Guest', 'iOS leads'])
  await bobs.getByRole('option', { name: 'iOS leads' }).click()
  await button(bobs, 'Create a link').click()
  await expect(bobs.getByLabel('Link for New iOS leads')).toBeVisible()
  await tabsOf(bobs).getByText('Roles').click()
  await expect(rowsOf(bobs, 'own roles').last()).toContainText('It has permissions that you lack.')
  await button(bobs, 'Edit iOS leads').click()
  await expect(bobs.getByRole('checkbox', { disabled: false })).toHaveCount(2)
  await expectAccessible(bobs)
  await bobs.getByLabel('Name').fill('Leads')
  await button(bobs, 'Save').click()
  await expect(rowsOf(bobs, 'own roles').first()).toContainText('Leads')

  await tabsOf(page).getByText('Roles').click()
  await button(page, 'Delete Leads').click()
  await button(page, 'Delete role').click()
  await expect(page.getByRole('alert')).toHaveText('A member has this role. Give them another first.')
  await ada.patch(`${api}/members/${Bob.userId}`, { role: 'viewer' })
  await button(page, 'Delete role').click()
  await expect(rowsOf(page, 'own roles')).toHaveText([/Writer/])
})

test('the inspector names the share, group and parent that gave, and the policy that took away', async ({ page }) => {
  const { ada, Bob, api, home } = await newTeam({ Bob: 'viewer' })
  const { body: role } = await ada.post(`${api}/roles`, { name: 'Partner', permissions: [] })
  await ada.patch(`${api}/members/${Bob.userId}`, { role: role.id })
  const { body: project } = await ada.post('/api/probe/projects')
  const { body: doc } = await ada.post('/api/probe/docs', { projectId: project.id, restricted: true })
  const { body: group } = await ada.post(`${api}/groups`, { name: 'Design' })
  await ada.put(`${api}/groups/${group.id}/members/${Bob.userId}`)
  await ada.put(`${api}/shares/project/${project.id}`, { groupId: group.id, role: 'writer' })
  await ada.put(`${api}/shares/doc/${doc.id}`, { userId: Bob.userId, role: 'reader' })

  await openAs(page, site, ada, `${home}/inspector?userId=${Bob.userId}&kind=project&id=${doc.id}`)
  await expect(page.getByRole('region', { name: 'Denied' })).toHaveText(/is not in this workspace\.\s*$/)
  await choose(page, page.getByLabel('Kind of record'), 'doc')
  await expect(rowsOf(page, 'Verdicts')).toContainText([
    /Role: Partner.*restricted.*Does not give it/,
    /Share: reader.*this member.*Does not give it/,
    new RegExp(`parent project ${project.id}: writer.*“Design”.*Gives it`),
    /own-docs.*only your own unlocked documents.*Denies/,
  ])
  await expectAccessible(page)
  const { promise: released, resolve: release } = Promise.withResolvers()
  await page.route('**/inspection?*', route => released.then(() => route.continue()))
  await choose(page, page.getByLabel('Permission'), 'workspace.read')
  await expect(page.getByRole('heading', { name: 'Denied' })).toBeHidden()
  release()
  await expect(page.getByRole('heading', { name: 'Allowed' })).toBeVisible()
  await page.getByLabel('Record id').clear()
  await page.keyboard.press('Enter')
  await expect(rowsOf(page, 'Verdicts').first()).toHaveText(/Role: Partner\s*Denies/)
})

test('a guest joins, switches and lands with no error page, opens each tab, and leaves', async ({ page }) => {
  const { ada, api } = await newTeam()
  const bob = await site.signIn({ name: 'Bob' })
  const { body: { token } } = await ada.post(`${api}/invitations`, { role: 'guest' })
  async function expectToBeIn(name) {
    await expect(page.getByTestId('workspace-name')).toHaveText(name)
    await expect(tabsOf(page).last()).toHaveText('Settings')
  }
  async function switchTo(name) {
    await page.getByRole('button', { name: 'Switch workspace' }).click()
    await page.getByRole('menuitemcheckbox', { name }).click()
    await expectToBeIn(name)
  }

  await openAs(page, site, bob, `/invite/${token}`)
  await button(page, 'Accept invitation').click()
  await expectToBeIn('Ada\'s workspace')
  await switchTo('Bob\'s workspace')
  await switchTo('Ada\'s workspace')
  await page.goto(`${site.url}/w`)
  await hydrated(page)
  await expect(page.getByRole('alert')).toBeHidden()
  await expectAccessible(page)
  await expect(tabsOf(page).filter({ hasNotText: 'Chat' })).toHaveText(['Settings'])

  await tabsOf(page).last().click()
  await button(page, 'Leave workspace').click()
  await button(page, 'Leave').click()
  await expectToBeIn('Bob\'s workspace')
})

test('a member who has become a guest can still revoke their key', async ({ page }) => {
  const { ada, Bob, api, home } = await newTeam({ Bob: 'viewer' })
  await keyOf(site, Bob, ['workspace.read'], { workspaceId: ada.workspaceId })
  await ada.patch(`${api}/members/${Bob.userId}`, { role: 'guest' })
  await openAs(page, site, Bob, `${home}/settings`)
  await expect(button(page, 'Revoke')).toBeVisible()
  await expect(button(page, 'New key')).toBeHidden()
  await button(page, 'Revoke').click()
  await button(page, 'Revoke key').click()
  await expect(page.getByRole('dialog')).toBeHidden()
  expect((await Bob.get(`${api}/api-keys`)).body.items).toEqual([])
})

test('on an older store the pages say so calmly, and members are managed as before', async ({ page, atEnd, problems }) => {
  problems.allow(/status of 501.*\/(?:groups|roles|shares\/doc\/[\w-]+)\)/)
  const older = await startJwtSite()
  atEnd(older.stop)
  const ada = await older.signIn({ name: 'Ada' })
  await ada.post('/api/probe/older-store')
  await openDialog(page, ada, (await ada.post('/api/probe/docs', {})).body, older)
  await expect(page.getByRole('dialog')).toContainText('This is not available on this site.')
  await button(page, 'Close').click()
  for (const tab of ['Groups', 'Roles']) {
    await tabsOf(page).getByText(tab).click()
    await expect(page.getByRole('heading', { name: tab, level: 1 })).toBeVisible()
    await expect(page.getByText('This is not available on this site.')).toBeVisible()
    await expect(page.getByRole('main').getByRole('button')).toHaveCount(0)
  }
  await tabsOf(page).getByText('Members').click()
  await expect(page.getByLabel('Role of Ada')).toHaveText('Owner')
})
