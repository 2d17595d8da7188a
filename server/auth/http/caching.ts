import type { H3Event } from 'h3'
import { getRouteRules } from '#gatehouse/build'

/** Whether the response will be kept and shown to other people, and so must be made without an identity. */
export function isSharedResponse(event: H3Event): boolean {
  if (import.meta.prerender || event.context.cache) return true
  const { cache, isr, prerender } = getRouteRules(event)
  return Boolean(cache || isr || prerender)
}

export function markPrivate({ node: { res } }: H3Event): void {
  if (!res.headersSent) res.setHeader('cache-control', 'private, no-store')
}
