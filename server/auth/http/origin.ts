import type { H3Event } from 'h3'
import { err } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import { useAllowedOrigins, useSite } from '../settings/runtime'
import { readHeader } from './request'

const READ_METHODS = new Set(['GET', 'HEAD', 'OPTIONS'])

export function refuseCrossOriginWrite(event: H3Event): void {
  if (!READ_METHODS.has(event.method) && !event.context.changesNothing) refuseCrossOrigin(event)
}

/** Browsers say where a write or a socket comes from. A request that says nothing is from no browser, so nobody was tricked into it. */
export function refuseCrossOrigin(event: H3Event): void {
  const origin = readHeader(event, 'origin')
  const fetchSite = readHeader(event, 'sec-fetch-site')
  const isOwn = origin === undefined
    ? fetchSite === undefined || fetchSite === 'same-origin' || fetchSite === 'none'
    : useSite().origins.includes(origin) || useAllowedOrigins().includes(origin)
  if (!isOwn) {
    throw err('ERR_CROSS_ORIGIN', inEnglish('error.crossOrigin', { origin: useSite().origin }))
  }
}
