// Asks a connection's guards again for as long as it is open, and ends an event stream that one of them refuses.
import type { H3Event } from 'h3'
import type { AuthenticatedSession } from '../../../shared/session'
import { currentTick, isUnchangedSince, onChanges } from '../cache/change-clock'
import { platform } from '../hosting/platform'
import { isInnerRequest } from '../http/request'
import { isEventStream } from './identity'

/** A guard that a request has passed. */
export interface PassedGuard {
  session: AuthenticatedSession
  /** Rejects unless it would pass now. */
  askAgain: () => Promise<unknown>
}

declare module 'h3' {
  interface H3EventContext {
    passedGuards?: PassedGuard[]
    /** The request is an open connection, and is being held to `passedGuards`. */
    isWatched?: boolean
  }
}

/** No store announces an expiry, a sign-out at the provider or a policy's new facts, so time alone is a reason to ask. */
const CHECK_INTERVAL_MS = 500
const SWEEP_INTERVAL_MS = 100

/** Guarded requests that may yet turn out to be event streams. */
let underWay: H3Event[] = []
let sweeper: NodeJS.Timeout | undefined

/** Holds the request to this guard, should it become a connection. A guard asked once it is open judges only that moment. */
export function rememberGuard(event: H3Event, guard: PassedGuard): void {
  const { context } = event
  // A stream is open before the sweep has found it.
  if (context.isWatched || (context.passedGuards && !context.isSocket && event.node.res.headersSent)) return
  if (context.passedGuards) return void context.passedGuards.push(guard)
  context.passedGuards = [guard]
  if (context.isSocket || isInnerRequest(event)) return

  // An ordinary request pays for no timer and no listener: the next one drops it from the list.
  while (underWay.length > 0 && hasEnded(underWay.at(-1)!)) underWay.pop()
  underWay.push(event)
  sweeper ??= setTimeout(sweep, SWEEP_INTERVAL_MS).unref()
}

export async function askGuardsAgain(event: H3Event): Promise<void> {
  for (const guard of event.context.passedGuards ?? []) await guard.askAgain()
}

/** Calls `end` once, when a guard refuses or cannot answer. Returns a disposer. */
export function watchAccess(event: H3Event, end: (refusal: unknown) => void): () => void {
  event.context.isWatched = true
  const subjects = (event.context.passedGuards ?? []).flatMap(({ session }) => [session.user.id, session.workspace.id])
  let timer: NodeJS.Timeout | undefined
  let checkedAtTick = currentTick()
  let isChecking = false
  let isStopped = false

  async function check(): Promise<void> {
    if (isChecking || isStopped) return
    isChecking = true
    clearTimeout(timer)
    checkedAtTick = currentTick()
    await askGuardsAgain(event).catch((refusal: unknown) => {
      if (isStopped) return
      stop()
      end(refusal)
    })
    isChecking = false
    // A change that was made meanwhile may be missing from the answer.
    if (!isStopped) timer = setTimeout(check, isUnchangedSince(checkedAtTick, subjects) ? CHECK_INTERVAL_MS : 0)
  }

  function checkIfConcerned(): void {
    // Not at once: whoever brings the news may be in the middle of a read.
    if (!isUnchangedSince(checkedAtTick, subjects)) queueMicrotask(check)
  }

  function stop(): void {
    isStopped = true
    clearTimeout(timer)
    stopListening?.()
  }

  // A Worker may not touch one request's socket while it serves another.
  const stopListening = platform.isWorker ? undefined : onChanges(checkIfConcerned)
  timer = setTimeout(check, 0)
  return stop
}

function hasEnded({ node: { res } }: H3Event): boolean {
  return res.writableEnded || res.destroyed
}

function sweep(): void {
  const open = underWay.filter(event => !hasEnded(event))
  open.filter(isEventStream).forEach(watchStream)
  underWay = open.filter(event => !isEventStream(event))
  sweeper = underWay.length > 0 ? setTimeout(sweep, SWEEP_INTERVAL_MS).unref() : undefined
}

function watchStream(event: H3Event): void {
  const { res } = event.node
  res.once('close', watchAccess(event, () => {
    // The handler may push once more before it hears of the end, and Node would crash on that write's error.
    res.on('error', () => {})
    res.end()
  }))
}
