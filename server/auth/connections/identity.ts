// Who is at the other end of a connection, long after its request was read.
import { ServerResponse } from 'node:http'
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http'
import { createEvent } from 'h3'
import type { H3Event } from 'h3'
import type { ProviderSession } from '../../../shared/identity'
import { hasBody } from '../http/body'
import { toProviderOutage } from '../providers/outage'
import { findReadyProvider } from '../providers/selected'
import { identify } from '../session/identify'
import type { RequestState } from '../session/identify'

/** The answer to a write cannot be resumed, and Clerk's tokens last a minute. */
const STREAMED_ANSWER_GRACE_MS = 10 * 60_000

export function isEventStream({ node: { res } }: H3Event): boolean {
  return String(res.getHeader('content-type')).startsWith('text/event-stream')
}

export function isConnection(event: H3Event): boolean {
  return event.context.isSocket === true || isEventStream(event)
}

/** An event whose response goes nowhere. */
export function createDetachedEvent(url: string, headers: IncomingHttpHeaders, remoteAddress: string | undefined): H3Event {
  const request = { method: 'GET', url, headers, socket: { remoteAddress } } as IncomingMessage
  return createEvent(request, new ServerResponse(request))
}

/** The request's identity, if the provider still stands by it. A connection cannot take a new cookie, so none is renewed. */
export async function confirmIdentity({ event, identity: original }: RequestState): Promise<ProviderSession | null> {
  const identity = await original
  if (!identity) return null
  const endsAtMs = identity.expiresAt.getTime()
  const current = Date.now() < endsAtMs ? await askProviderAgain(event, identity) : null
  if (current?.user.id === identity.user.id) return current

  const isInGrace = hasBody(event) && Date.now() >= endsAtMs && Date.now() < endsAtMs + STREAMED_ANSWER_GRACE_MS
  return isInGrace ? identity : null
}

async function askProviderAgain({ path, node: { req }, context }: H3Event, identity: ProviderSession): Promise<ProviderSession | null> {
  const provider = findReadyProvider()
  if (!provider) return null
  // Never as a page load, which a provider may answer with a redirect.
  const event = createDetachedEvent(path, { ...req.headers, 'sec-fetch-dest': 'empty' }, req.socket.remoteAddress)
  event.context = { ...context }
  if (!provider.confirmSession) return identify(event, provider)
  try {
    return await provider.confirmSession(event, identity)
  }
  catch (cause) {
    throw toProviderOutage(cause)
  }
}
