import { appendResponseHeader, sendNoContent, setResponseHeader, setResponseHeaders } from 'h3'
import type { H3Event } from 'h3'
import { useAllowedOrigins } from '../settings/runtime'
import { outerContextOf, readHeader } from './request'

const PREFLIGHT_LIFE_SECONDS = 600

/** Lets the front ends of `NUXT_AUTH_ALLOWED_ORIGINS` read our answers, and answers their preflights. Others get no header from us. */
export function admitAllowedOrigin(event: H3Event): void {
  const allowed = useAllowedOrigins()
  if (allowed.length === 0 || outerContextOf(event)?.gatehouse) return
  // On every answer, or a cache would hand one origin's headers to another.
  appendResponseHeader(event, 'vary', 'Origin')
  const origin = readHeader(event, 'origin')
  if (origin === undefined || !allowed.includes(origin)) return

  setResponseHeaders(event, {
    'access-control-allow-origin': origin,
    'access-control-allow-credentials': 'true',
    'access-control-expose-headers': 'Retry-After, Content-Disposition',
  })
  const method = readHeader(event, 'access-control-request-method')
  if (event.method !== 'OPTIONS' || method === undefined) return

  // The origin is trusted as the site's own is, so it may send whatever the app's routes read.
  setResponseHeader(event, 'access-control-allow-methods', method)
  setResponseHeader(event, 'access-control-allow-headers', readHeader(event, 'access-control-request-headers') ?? '')
  setResponseHeader(event, 'access-control-max-age', PREFLIGHT_LIFE_SECONDS)
  sendNoContent(event)
}
