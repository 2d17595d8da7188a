import { safeRedirectPath } from '../../shared/redirect'
import { flatten, nameOf, readOurPages } from './page-tree'
import type { PartOptions } from './selection'

export interface ModuleOptions extends PartOptions {
  /** Leaves out Nuxt UI and our CSS, pages and components. The composables, `<Can>`, the page guard and the server stay. */
  headless: boolean
  /** Fails the build for a server route that declares no access. */
  strict: boolean
  /** Our styles, scripts, headers and shells apply to our own pages only. */
  isolate: boolean
  /** Where people land after signing in or joining. With it set, a switch of workspace stays on the current page. */
  home?: string
  /** The language of our pages and mail in an app without `@nuxtjs/i18n`. Default `en`. */
  locale?: string
  pages?: PageOptions
}

export interface PageOptions {
  /** Moves all our pages under a path, such as `/auth`. */
  prefix?: string
  /** One of the app's layouts for all our pages, or one for those with tabs (`shell`) and one for forms such as sign-in (`card`). */
  layout?: string | { shell?: string, card?: string }
  /** Pages to leave out, each with those below it: `sign-up`, `w/api-keys`, `admin`, `error`. */
  exclude?: string[]
}

/** Throws on options that would lead to a page that is not there. */
export function checkPageOptions({ home, pages: { prefix, exclude = [], layout: _, ...unknown } = {} }: ModuleOptions): void {
  const names = [...new Set(flatten(readOurPages()).map(nameOf)), 'error']
  const faults = [
    ...Object.keys(unknown).map(key => `pages.${key} is no option. There are prefix, layout and exclude.`),
    ...exclude.filter(name => !names.includes(name)).map(name => `pages.exclude names "${name}", which is none of ${names.join(', ')}.`),
  ]
  if (prefix && !/^(?:\/[\w-]+)+$/.test(prefix)) faults.push(`pages.prefix is "${prefix}". Write it like /auth, with no slash at the end.`)
  if (home && (safeRedirectPath(home, '') === '' || /\/:/.test(home))) {
    faults.push(`home is "${home}". Write a path of this app, like /todos.`)
  }
  if (!home && exclude.includes('w')) faults.push('pages.exclude names "w", where people land after signing in. Set home too.')
  if (faults.length > 0) throw new Error(`The gatehouse options are at fault:\n${faults.map(fault => `  - ${fault}`).join('\n')}`)
}
