// A WebSocket's upgrade is no h3 event and passes no middleware. This makes it one, so that the same guards judge it.
import type { IncomingMessage } from 'node:http'
import { createError, isEvent } from 'h3'
import type { H3Event } from 'h3'
import { withoutBase } from 'ufo'
import { toHttpError } from '../http/http-error'
import { useSettings } from '../settings/runtime'
import { createDetachedEvent } from './identity'

/** What a socket's `upgrade` hook is given. */
export interface UpgradeRequest {
  url: string
  headers: Headers
  context: Record<string, unknown>
}

/** What its other hooks are given. */
export interface SocketPeer {
  context: Record<string, unknown>
  close: (code?: number, reason?: string) => void
}

/** Whatever a guard can be asked about. */
export type Guardable = H3Event | UpgradeRequest | SocketPeer

// By context, which is the one thing that an upgrade and its peer share in every runtime.
const eventsByContext = new WeakMap<object, H3Event>()
const routesByContext = new WeakMap<object, string>()

export function findSocketEvent({ context }: UpgradeRequest | SocketPeer): H3Event | undefined {
  return eventsByContext.get(context)
}

/** `route` is the pattern that the router matched, such as `/live/:workspaceId`. */
export function noteSocketRoute({ context }: UpgradeRequest, route: string): void {
  routesByContext.set(context, route)
}

export function toEvent(source: Guardable): H3Event {
  if (isEvent(source)) return source
  const event = findSocketEvent(source) ?? createSocketEvent(source)
  eventsByContext.set(source.context, event)
  return event
}

function createSocketEvent(source: UpgradeRequest | SocketPeer): H3Event {
  const request = ('request' in source ? source.request : source) as UpgradeRequest & { _req?: IncomingMessage }
  const base = useSettings().NUXT_APP_BASE_URL ?? '/'
  // On Node the URL is made from the Host header, which is the caller's to choose, so the request line is read instead.
  const path = withoutBase(request._req?.url ?? request.url.replace(/^\w+:\/\/[^/]*/, ''), base)
  const event = createDetachedEvent(path, Object.fromEntries(request.headers), request._req?.socket.remoteAddress)
  const route = withoutBase(routesByContext.get(source.context) ?? '/', base)
  Object.assign(event.context, { isSocket: true, matchedRoute: { path: route, handlers: {} }, params: readParameters(route, path) })
  return event
}

function readParameters(route: string, path: string): Record<string, string> {
  const parts = path.split('?')[0]!.split('/')
  return Object.fromEntries(route.split('/').flatMap((pattern, at) => {
    if (pattern.startsWith('**:')) return [[pattern.slice('**:'.length), parts.slice(at).join('/')]]
    return pattern.startsWith(':') ? [[pattern.slice(1), parts[at] ?? '']] : []
  }))
}

/** The socket server answers with an error's `response`. On any other error it leaves the client waiting. */
export function toUpgradeRefusal(event: H3Event, failure: unknown): Error {
  const error = createError(toHttpError(event, failure) as Error)
  const { statusCode, statusMessage, data } = error
  const message = statusCode < 500 || data ? error.message : 'Server Error'
  const response = new Response(JSON.stringify({ statusCode, message, data }), { status: statusCode, statusText: statusMessage })
  return Object.assign(error, { response })
}
