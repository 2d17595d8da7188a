import { createError, isError } from 'h3'
import type { EventHandler, H3Event } from 'h3'
import { err, isGatehouseError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import { reportError } from '../../../shared/report'
import { oncePerTurn } from '../cache/once-per-turn'
import { toHttpError } from '../http/http-error'
import { findSocketEvent, toEvent, toUpgradeRefusal } from './upgrade'
import type { SocketPeer } from './upgrade'
import { askGuardsAgain, watchAccess } from './watch'

export type SocketHooks = NonNullable<EventHandler['__websocket__']>

interface Watched {
  /** Whether access still holds. If not, the socket has been closed. */
  check: () => Promise<boolean>
  /** Ends when the last message has been handed over, so that none overtakes another. */
  delivery: Promise<unknown>
  stop: () => void
}

const TRY_AGAIN_LATER = 1013
/** An app's own close codes start here. Ours add the HTTP status: 4401 and 4403. */
const OWN_CLOSE_CODES = 4000

const watchedByPeer = new WeakMap<object, Watched>()
const closedPeers = new WeakSet<object>()
const wrappedByHooks = new WeakMap<SocketHooks, SocketHooks>()

/** The hooks of a declared route: `admit` judges the upgrade before the app sees it. A route with no hooks takes no socket. */
export function guardSocket(hooks: SocketHooks | undefined, admit: (event: H3Event) => Promise<object>): SocketHooks {
  return watchSockets({
    ...hooks,
    async upgrade(request) {
      const event = toEvent(request)
      try {
        Object.assign(request.context, await admit(event))
        if (!hooks) throw err('ERR_INVALID_INPUT', inEnglish('error.noSocket'))
      }
      catch (error) {
        if (!isError(error) && !isGatehouseError(error)) reportError(error)
        throw toUpgradeRefusal(event, error)
      }
      return hooks.upgrade?.(request)
    },
  })
}

/** Holds each socket to the guards that admitted it. One that passed none is left as it is. */
export function watchSockets(hooks: SocketHooks): SocketHooks {
  const wrapped = wrappedByHooks.get(hooks) ?? wrap(hooks)
  wrappedByHooks.set(hooks, wrapped).set(wrapped, wrapped)
  return wrapped
}

function wrap(hooks: SocketHooks): SocketHooks {
  return {
    ...hooks,
    async upgrade(request) {
      const answer = await hooks.upgrade?.(request)
      // The provider may have renewed the session, and the cookie that the browser holds is then spent.
      const cookies = [findSocketEvent(request)?.node.res.getHeader('set-cookie') ?? []].flat()
      if (cookies.length === 0 || (answer as Response | undefined)?.ok === false) return answer
      const headers = new Headers(answer?.headers)
      for (const cookie of cookies) headers.append('set-cookie', String(cookie))
      return { headers }
    },
    open(peer) {
      startWatching(peer)
      return runHook(peer, () => hooks.open?.(peer))
    },
    message(peer, message) {
      const watched = watchedByPeer.get(peer)
      if (!watched) return runHook(peer, () => hooks.message?.(peer, message))
      // Each message is judged as a request would be.
      const verdict = Promise.all([watched.check(), watched.delivery]).then(([isAllowed]) => isAllowed)
      watched.delivery = verdict
      return verdict.then(isAllowed => isAllowed ? runHook(peer, () => hooks.message?.(peer, message)) : undefined)
    },
    async close(peer, details) {
      const watched = watchedByPeer.get(peer)
      watched?.stop()
      closedPeers.add(peer)
      if (watched) await watched.delivery
      return hooks.close?.(peer, details)
    },
  }
}

/** A guard's refusal that the hook lets through closes the socket. */
async function runHook(peer: SocketPeer, hook: () => unknown): Promise<void> {
  try {
    await hook()
  }
  catch (error) {
    const event = findSocketEvent(peer)
    if (!event || !isError(error)) throw error
    closeFor(peer, event, error)
  }
}

/** It does nothing until the socket has passed a guard. */
export function startWatching(peer: SocketPeer): void {
  const event = findSocketEvent(peer)
  if (!event?.context.passedGuards || watchedByPeer.has(peer) || closedPeers.has(peer)) return
  let isRefused = false

  function refuse(refusal: unknown): false {
    if (!isRefused) closeFor(peer, event!, refusal)
    isRefused = true
    stop()
    return false
  }

  const stop = watchAccess(event, refuse)
  const check = oncePerTurn(() => !isRefused && askGuardsAgain(event).then(() => !isRefused, refuse))
  watchedByPeer.set(peer, { check, stop, delivery: Promise.resolve() })
}

function closeFor(peer: SocketPeer, event: H3Event, refusal: unknown): void {
  const { statusCode, data } = createError<{ code?: string }>(toHttpError(event, refusal) as Error)
  peer.close(statusCode >= 500 ? TRY_AGAIN_LATER : OWN_CLOSE_CODES + statusCode, data?.code)
}
