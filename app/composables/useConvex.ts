import type { ConvexClient } from 'convex/browser'
import { cleanSetting } from '../../shared/setting-text'
import { useAccessStore } from '../session/access-store'
import { useAuthTokenBroker } from './useAuthTokenBroker'
import { useRuntimeConfig } from '#imports'

// In the browser only: a client on the server would leak a socket with each render.
let client: Promise<ConvexClient> | undefined

/**
 * The tab's authenticated Convex client. Null on the server and without `NUXT_PUBLIC_CONVEX_URL`: use the site's routes then.
 * Only this imports Convex, so an app that never calls it ships none to the browser.
 */
export function useConvex(): Promise<ConvexClient | null> {
  if (import.meta.server) return Promise.resolve(null)
  const url = cleanSetting(String(useRuntimeConfig().public.convexUrl))?.replace(/\/+$/, '')
  if (!url) return Promise.resolve(null)
  const { state } = useAccessStore()
  const broker = useAuthTokenBroker()
  return client ??= import('../session/convex-client').then(({ connectConvex }) => connectConvex(url, state, broker))
}
