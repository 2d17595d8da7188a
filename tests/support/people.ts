import AxeBuilder from '@axe-core/playwright'
import { expect, hydrated } from './browser'

/** Signs `page` in as a person of a `jwt` site, and opens `path`. */
export async function openAs(page, site, person, path) {
  await page.context().addCookies([{ name: 'token', value: person.token, url: site.url }])
  await page.goto(site.url + path)
  await hydrated(page)
  return page
}

export async function choose(page, select, option) {
  await select.click()
  await page.getByRole('option', { name: option }).click()
  await expect(page.getByRole('listbox')).toBeHidden()
}

/** No axe violation, and nothing wider than the screen. */
export async function expectAccessible(page, { except = [] } = {}) {
  await page.evaluate(() => Promise.allSettled(document.getAnimations().filter(({ effect }) => effect.getTiming().iterations < Infinity).map(({ finished }) => finished)))
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().disableRules(except).analyze()
  expect(violations.map(({ id, nodes }) => `${page.url()} ${id}: ${nodes.map(node => `${node.html} ${node.failureSummary}`).join(' | ')}`)).toEqual([])
  expect(await page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth), page.url()).toBeLessThanOrEqual(0)
}
