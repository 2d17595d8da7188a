import { isIP } from 'node:net'
import type { H3Event } from 'h3'
import { platform } from '../hosting/platform'
import { coreSettings } from '../settings/core'
import { matchNetworks } from '../settings/networks'
import { parseSettings } from '../settings/parse'
import { useSettings } from '../settings/runtime'
import { outerContextOf, readHeader } from './request'

let isTrustedProxy: ((address: string) => boolean) | undefined

/** The client's IP address, if it can be known. `X-Forwarded-For` counts only as far as trusted proxies wrote it. */
export function getClientAddress(event: H3Event): string | undefined {
  const outerEvent = outerContextOf(event)?.gatehouse?.event
  if (outerEvent) return getClientAddress(outerEvent)

  isTrustedProxy ??= matchNetworks(parseSettings(coreSettings, useSettings()).NUXT_AUTH_TRUSTED_PROXIES ?? [])
  let address = readPeerAddress(event)
  const hops = readHeader(event, 'x-forwarded-for')?.split(',')
  while (hops?.length && isTrustedProxy(address)) {
    address = hops.pop()!.trim()
    if (!isIP(address)) return undefined
  }
  return (address.startsWith('::') ? address.replace(/^::ffff:(?=\d+\.)/i, '') : address) || undefined
}

/** Whoever connected to the host, or nothing. A serverless host keeps the socket to itself, and tells in a header. */
function readPeerAddress(event: H3Event): string {
  if (platform.clientAddressHeader) {
    const address = readHeader(event, platform.clientAddressHeader) ?? ''
    return isIP(address) ? address : ''
  }
  // Nitro's development server hands requests on through a local socket, which has no address.
  return event.node.req.socket.remoteAddress || (import.meta.dev ? '127.0.0.1' : '')
}
