import { getRequestHost } from 'h3'
import type { H3Event } from 'h3'
import { defineNitroPlugin } from 'nitropack/runtime'
import { err } from '../../shared/errors'
import { toHttpError } from '../auth/http/http-error'
import { isAuthEnabled, useSite } from '../auth/settings/runtime'

/** Gatehouse builds nothing from a Host header. These are the two places where the framework does. */
export default defineNitroPlugin(({ hooks }) => {
  if (!isAuthEnabled() || import.meta.prerender) return
  hooks.hook('render:before', ({ event }) => refuseMalformedHost(event))
  hooks.hook('error', (_error, { event }) => event && replaceClaimedHost(event))
})

/** Nuxt builds a page's URL from the Host header, and would answer 500 to one that is no host. */
function refuseMalformedHost(event: H3Event): void {
  const host = getRequestHost(event)
  if (!/^[\w.:[\]-]+$/.test(host) || !URL.canParse(`http://${host}`)) {
    throw toHttpError(event, err('ERR_INVALID_INPUT', 'The Host header is not a host name.'))
  }
}

/** Nitro's error handler puts these headers in its answer and its log, and fails on a malformed one. */
function replaceClaimedHost({ node: { req } }: H3Event): void {
  const { host, protocol } = new URL(useSite().origin)
  Object.assign(req.headers, { 'host': host, 'x-forwarded-host': host, 'x-forwarded-proto': protocol.slice(0, -1) })
  // A request line can name a host too, as in `GET http://host/`.
  if (!req.originalUrl?.startsWith('/')) req.originalUrl = '/'
}
