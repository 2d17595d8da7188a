import { linkIn } from '../stand-ins/smtp'
import { expect, hydrated, test } from '../support/browser'
import { newAccount, signUpByApi } from '../support/local-account'
import { openPage, useCookieOf } from './untouched'

const PREFIXES = {
  prefix: { en: '/en', de: '/de' },
  prefix_except_default: { en: '', de: '/de' },
  prefix_and_default: { en: '', de: '/de' },
  no_prefix: { en: '', de: '' },
}

export const STRATEGIES = Object.keys(PREFIXES)

/** One journey in German, through every place that makes a link. `setting()` gives the server and its mailbox. */
export function testLocales(strategy, setting) {
  const { en, de } = PREFIXES[strategy]
  const pathOf = page => new URL(page.url()).pathname

  test(`under ${strategy}, the guard, tabs, a switch and an invitation keep the locale`, async ({ newPerson }) => {
    const { site, smtp } = setting()
    const [ada, bob] = [await signUpByApi(site, newAccount('Ada')), await signUpByApi(site, newAccount('Bob'))]
    const { body: second } = await ada.post('/api/workspaces', { name: 'Second' })
    const page = await newPerson()
    await page.context().addCookies([{ name: 'i18n_redirected', value: 'de', url: site.url }])

    await openPage(page, `${site.url}${de}/w/${ada.workspaceId}/members`)
    expect(pathOf(page)).toBe(`${de}/sign-in`)
    await page.locator('[name=email]').fill(ada.email)
    await page.locator('[name=password]').fill(ada.password)
    await page.getByRole('button', { name: 'Anmelden' }).click()
    await expect(page.getByRole('heading', { name: 'Mitglieder', level: 1 })).toBeVisible()

    const tabs = await page.locator('header nav a').evaluateAll(links => links.map(link => link.pathname))
    const sections = ['', '/members', '/groups', '/roles', '/api-keys', '/policies', '/inspector', '/audit', '/settings']
    expect(tabs).toEqual(sections.map(section => `${de}/w/${ada.workspaceId}${section}`))

    await page.getByTestId('workspace-name').click()
    await page.getByRole('menuitemcheckbox', { name: 'Second' }).click()
    await expect.poll(() => pathOf(page)).toBe(`${de}/w/${second.id}/members`)
    await expect(page.getByTestId('workspace-name')).toHaveText('Second')

    await page.locator('textarea').fill(bob.email)
    await page.locator('form:has(textarea) [type=submit]').click()
    await expect.poll(() => smtp.mailsTo(bob.email)).toHaveLength(2)
    const [verification, invitation] = smtp.mailsTo(bob.email)
    expect(invitation.text).toContain('eingeladen')

    // Bob's browser is English. The first link names no locale, and the second names Ada's.
    const bobs = await useCookieOf(await newPerson(), site, bob)
    await openPage(bobs, linkIn(verification))
    expect(pathOf(bobs)).toBe(`${en}/verify-email`)
    await bobs.getByRole('button', { name: /verify/i }).or(bobs.getByRole('link', { name: 'Go to your workspace' })).click()
    await expect.poll(async () => (await bob.get('/api/auth/session')).body.session.user.emailVerified).toBe(true)

    await openPage(bobs, linkIn(invitation))
    expect(bobs.url()).toBe(`${site.url}${de}/invite/${/invite\/([\w-]+)/.exec(linkIn(invitation))[1]}`)
    await bobs.getByRole('button', { name: 'Einladung annehmen' }).click()
    await expect.poll(() => pathOf(bobs)).toBe(`${de}/todos`)
    await hydrated(bobs)
    await expect(bobs.getByTestId('workspace-name')).toHaveText('Second')
  })
}
