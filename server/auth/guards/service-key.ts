import { hash, timingSafeEqual } from 'node:crypto'
import type { H3Event } from 'h3'
import { err } from '../../../shared/errors'
import { markPrivate } from '../http/caching'
import { getBearerToken } from '../http/request'
import { credentialSettings } from '../settings/credentials'
import { parseSettings } from '../settings/parse'
import { isAuthEnabled, useSettings } from '../settings/runtime'

// Digests have one length, so the comparison does not give away a key's.
const digestOf = (key: string): Buffer => hash('sha256', key, 'buffer')

let digests: Buffer[] | undefined

/** With no key set, it refuses everyone. */
export function requireServiceKey(event: H3Event): void {
  markPrivate(event)
  digests ??= isAuthEnabled() ? parseSettings(credentialSettings, useSettings()).NUXT_AUTH_SERVICE_KEYS.map(digestOf) : []
  const offered = digestOf(getBearerToken(event) ?? '')
  const isKnown = digests.filter(digest => timingSafeEqual(digest, offered)).length > 0
  // The route's own pattern, not the path that was asked for: a route elsewhere cannot opt in to service keys.
  const isInternalRoute = event.context.matchedRoute?.path.startsWith('/api/internal/')
  if (!isKnown || !isInternalRoute) throw err('ERR_UNAUTHENTICATED', 'This route needs a service key as a bearer token.')
}
