import { expect, hydrated, test } from '../support/browser'
import { newAccount, signUpByApi } from '../support/local-account'
import { expectAccessible } from '../support/people'
import { startServer } from '../support/server'
import { grantTo, join } from '../support/team'

let server, ada, bob, invitation
test.beforeAll(async () => {
  server = await startServer()
  ada = await grantTo(server, await signUpByApi(server), 'deployment.admin')
  bob = await join(ada, await signUpByApi(server, newAccount(`Bob ${'Wolfeschlegelstein'.repeat(4)}`)), 'viewer')
  await ada.post(`/api/workspaces/${ada.workspaceId}/invitations`, { email: `${'long'.repeat(15)}@example.test`, role: 'editor' })
  invitation = (await bob.post(`/api/workspaces/${bob.workspaceId}/invitations`, { role: 'editor' })).body
})
test.afterAll(() => server.stop())

async function signIn(page) {
  const [, name, value] = /^([^=]+)=(.*)$/.exec(ada.headers.cookie)
  await page.context().addCookies([{ name, value, url: server.url }])
}

for (const [screen, options] of Object.entries({
  'a phone, dark': { viewport: { width: 360, height: 740 }, colorScheme: 'dark' },
  'a desktop, light': { viewport: { width: 1280, height: 800 }, colorScheme: 'light' },
})) {
  test(`every page passes axe and fits ${screen}`, async ({ newPerson }) => {
    const page = await newPerson(options)
    for (const path of ['/sign-in', '/sign-up', '/forgot-password']) {
      await page.goto(server.url + path)
      await hydrated(page)
      await expectAccessible(page)
    }

    await signIn(page)
    const tabs = ['', '/overview', '/members', '/groups', '/roles', '/api-keys', '/policies', '/inspector', '/audit', '/settings']
    const inWorkspace = tabs.map(path => `/w/${ada.workspaceId}${path}`)
    const inAdmin = ['/users', `/users/${bob.userId}`, '/workspaces', '/audit'].map(path => `/admin${path}`)
    const others = ['/account', '/confirm-sign-in', '/confirm-sign-in?need=two-factor', '/setup?code=x', `/invite/${invitation.token}`]
    for (const path of [...inWorkspace, ...inAdmin, ...others]) {
      await page.goto(server.url + path)
      await hydrated(page)
      await expectAccessible(page)
    }
  })
}

test('members are managed by keyboard alone', async ({ page }) => {
  await signIn(page)
  await page.goto(`${server.url}/w/${ada.workspaceId}/members`)
  await hydrated(page)
  async function tabTo(target) {
    await expect(target).toBeEnabled()
    for (let presses = 0; presses < 40 && !await target.evaluate(element => element === document.activeElement); presses++) await page.keyboard.press('Tab')
    await expect(target).toBeFocused()
  }

  await tabTo(page.getByLabel('Role of Bob'))
  await page.keyboard.press('Enter')
  await expect(page.getByRole('option', { name: 'Viewer' })).toBeFocused()
  await page.keyboard.press('ArrowUp')
  await expect(page.getByRole('option', { name: 'Editor' })).toBeFocused()
  await page.keyboard.press('Enter')
  await expect(page.getByLabel('Role of Bob')).toHaveText('Editor')
  await expect(page.getByLabel('Role of Bob')).toBeFocused()

  await tabTo(page.getByLabel('Email addresses'))
  await page.keyboard.type('keys@example.test')
  await tabTo(page.getByRole('button', { name: 'Send invitations' }))
  await page.keyboard.press('Enter')
  await expect(page.getByLabel('Link for keys@example.test')).toBeVisible()

  await tabTo(page.getByRole('button', { name: 'Actions for Bob' }))
  await page.keyboard.press('Enter')
  await expect(page.getByRole('menuitem', { name: 'Transfer ownership' })).toBeFocused()
  await page.keyboard.press('Enter')
  await expect(page.getByRole('menu')).toBeHidden()
  await tabTo(page.getByRole('button', { name: 'Cancel' }))
  await expectAccessible(page)
  await page.keyboard.press('Enter')
  await expect(page.getByRole('dialog')).toBeHidden()
})
