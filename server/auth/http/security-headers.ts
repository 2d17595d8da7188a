import type { H3Event } from 'h3'
import { getRouteRules } from 'nitropack/runtime'
import { readSwitch } from '../../../shared/setting-text'
import { isIsolated, useSettings } from '../settings/runtime'
import { isSharedResponse } from './caching'
import { allowByHash, allowByNonce } from './script-policy'
import type { PageFrame } from './script-policy'

const CSP = 'content-security-policy'
/** Paths hold invitation and reset tokens. `no-referrer` would hide them too, but makes a form post send `Origin: null`. */
const REFERRER_POLICY = 'strict-origin'
const YEAR_SECONDS = 365 * 24 * 60 * 60
const OUR_PATH_PARTS = /\/(?:w|admin|account|invite|setup|sign-in|sign-up|\w+-password|verify-email)(?![\w-])/i

declare module 'h3' {
  interface H3EventContext {
    /** Under `gatehouse.isolate`, whether the page being rendered is one of ours. */
    isGatehousePage?: boolean
  }
}

/** Gives a rendered page each security header that the app has not set itself. */
export function securePage(event: H3Event, page: PageFrame): void {
  if (isIsolated() && !event.context.isGatehousePage) return
  const { NUXT_PUBLIC_SITE_URL = '' } = useSettings()
  const headers: Record<string, string> = {
    'x-content-type-options': 'nosniff',
    'referrer-policy': REFERRER_POLICY,
    'x-frame-options': 'SAMEORIGIN',
  }
  // Without `includeSubDomains`: other hosts are not this site's to decide for.
  if (/^https:/i.test(NUXT_PUBLIC_SITE_URL)) headers['strict-transport-security'] = `max-age=${YEAR_SECONDS}`

  if (needsPolicy(event)) {
    const directives = restrictScripts(event, page)
    // `frame-ancestors` would overrule the app's X-Frame-Options, and is not allowed in a meta tag.
    if (!import.meta.prerender && !isSetByApp(event, 'x-frame-options')) directives.push(`frame-ancestors 'self'`)
    headers[CSP] = directives.join('; ')
  }

  for (const [name, value] of Object.entries(headers)) {
    if (isSetByApp(event, name)) continue
    if (import.meta.prerender) embedHeader(page, name, value)
    else event.node.res.setHeader(name, value)
  }
}

/** Asked before the router has run, so under `gatehouse.isolate` any path that could be one of our pages counts. */
export function mayNeedPolicy(event: H3Event): boolean {
  return needsPolicy(event) && (!isIsolated() || OUR_PATH_PARTS.test(event.path))
}

function needsPolicy(event: H3Event): boolean {
  return readSwitch(useSettings().NUXT_AUTH_CSP ?? 'true') !== false && !isSetByApp(event, CSP)
}

/** Says nothing of images, styles, fonts, frames or connections: a layer cannot know the app's. */
function restrictScripts(event: H3Event, page: PageFrame): string[] {
  const directives = [`object-src 'none'`, `base-uri 'none'`]
  // Development tools add scripts after the page is rendered.
  if (import.meta.dev) return directives
  const sources = isSharedResponse(event) ? allowByHash(page) : allowByNonce(page)
  // Clerk keeps its session fresh from a worker made of a blob.
  return [`script-src ${[...sources, `'strict-dynamic'`, `'wasm-unsafe-eval'`].join(' ')}`, `worker-src 'self' blob:`, ...directives]
}

/** A cached page is rendered into a response of its own, which lacks what route rules and middleware set on the real one. */
function isSetByApp(event: H3Event, name: string): boolean {
  return event.node.res.hasHeader(name)
    || Boolean(event.context.cache && event.context.gatehouse?.event.node.res.hasHeader(name))
    || Object.keys(getRouteRules(event).headers ?? {}).some(other => other.toLowerCase() === name)
}

/** A prerendered page is served as a file, so it carries the two headers that have a meta tag. */
function embedHeader(page: PageFrame, name: string, value: string): void {
  // First, since a policy governs only what follows it; the charset must still be within the first 1,024 bytes.
  if (name === CSP) page.head.unshift(`<meta charset="utf-8"><meta http-equiv="${CSP}" content="${value}">`)
  if (name === 'referrer-policy') page.head.unshift(`<meta name="referrer" content="${value}">`)
}
