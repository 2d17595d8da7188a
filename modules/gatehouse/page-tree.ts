import { existsSync, readdirSync } from 'node:fs'
import type { NuxtPage } from 'nuxt/schema'
import { joinURL } from 'ufo'
import { isInside, ownPath } from './paths'

const PAGES_DIR = ownPath('app/pages')

export function isOurs(page: NuxtPage): boolean {
  return isInside(page.file, 'app')
}

/** Our routes as Nuxt would read them if no app were there. Its own scan drops ours where a file has the same name. */
export function readOurPages(directory = PAGES_DIR, base = ''): NuxtPage[] {
  return readdirSync(directory).sort().flatMap((entry): NuxtPage[] => {
    const file = `${directory}/${entry}`
    const stem = entry.replace(/\.vue$/, '')
    const part = stem.replace(/^index$/, '').replace(/\[\.{3}(\w+)\]/, ':$1(.*)*').replace(/\[(\w+)\]/, ':$1()')
    const path = [base, part].filter(Boolean).join('/')

    if (stem === entry) return existsSync(`${file}.vue`) ? [] : readOurPages(file, path)
    if (existsSync(`${directory}/${stem}`)) return [{ path, file, children: readOurPages(`${directory}/${stem}`) }]
    return [{ name: `gatehouse${file.slice(PAGES_DIR.length, -'.vue'.length).replace(/\W+/g, '-').replace(/-$/, '')}`, path, file }]
  })
}

/** What `gatehouse.pages.exclude` calls a page of ours: its path without parameters, as in `w/members`. */
export function nameOf({ file = '' }: NuxtPage): string {
  return file.slice(PAGES_DIR.length + 1).replace(/\.vue$/, '').replace(/\/(?:\[[^/]+\]|index)/g, '')
}

export function flatten(pages: NuxtPage[]): NuxtPage[] {
  return pages.flatMap(page => [page, ...flatten(page.children ?? [])])
}

/** Drops the pages of ours that `isDropped` picks. The app's own stay where they are, with `parentMeta` in place of a lost parent's. */
export function without(pages: NuxtPage[], isDropped: (page: NuxtPage) => boolean, parentMeta?: NuxtPage['meta']): NuxtPage[] {
  return pages.flatMap((page) => {
    const children = without(page.children ?? [], isDropped, parentMeta)
    if (!isOurs(page) || !isDropped(page)) return [{ ...page, children }]
    if (!parentMeta) return children.map(child => ({ ...child, path: joinURL(page.path, child.path) }))
    return children.length > 0 ? [{ path: page.path, meta: parentMeta, children }] : []
  })
}

/** Each page with its whole path, in which a parameter's name does not count. */
export function withFullPaths(pages: NuxtPage[], base = ''): [page: NuxtPage, path: string][] {
  return pages.flatMap((page) => {
    const path = (page.path.startsWith('/') ? page.path : `${base}/${page.path}`).replace(/:\w+/g, ':').replace(/\/$/, '')
    return [[page, path] as [NuxtPage, string], ...withFullPaths(page.children ?? [], path)]
  })
}
