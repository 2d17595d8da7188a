import { joinURL, withoutBase, withQuery } from 'ufo'
import type { RouteLocationNormalized } from 'vue-router'
import { isEntrance } from '../../session/page-context'
import { useGatehousePaths } from '../../session/page-paths'
import type { GatehousePaths } from '../../session/page-paths'
import { useRuntimeConfig } from '#imports'

/** Clerk compares paths with the address bar and hands them to OAuth providers, so they include the base path. */
export function withBasePath(path: string): string {
  return joinURL(useRuntimeConfig().app.baseURL, path)
}

export function formPath(path: '/sign-in' | '/sign-up'): string {
  return withBasePath(useGatehousePaths().page(path))
}

/** A link to the other form, which keeps the page to return to. */
export function flowUrl(path: '/sign-in' | '/sign-up', returnTo: string): string {
  return withQuery(formPath(path), { redirect: returnTo })
}

/** Where the router goes when Clerk navigates. Clerk drops `?redirect=` between the steps of a form, so it is put back. */
export function toRoutePath(target: string, baseUrl: string, from: RouteLocationNormalized, paths: GatehousePaths): string {
  const path = withoutBase(target, baseUrl)
  const { redirect } = from.query
  return typeof redirect === 'string' && isEntrance(path, paths) ? withQuery(path, { redirect }) : path
}
