import { ConvexClient } from 'convex/browser'
import { makeFunctionReference } from 'convex/server'
import { MAX_FEED_ROWS, READ_FEED } from '../../../../convex/lib/feed'
import type { FeedRow } from '../../../../convex/lib/feed'
import { workspaceOperations } from '../../../../domain/operations'
import { authError } from '../../../../shared/errors'
import { reportError } from '../../../../shared/report'
import { noteChanges, noteUnknownChanges } from '../../cache/change-clock'
import type { ChangeFeed } from '../../cache/change-clock'
import { recordFeedLag } from '../../upkeep/metrics'
import type { ConvexConnection } from './client'

const RESTART_DELAY_MS = 15_000
/** Convex sends a query's whole answer on each change. Moving on costs it one more run, so a few rows are worth sending again. */
const MAX_ROWS_RESENT = 20

type WatchedFeed = ChangeFeed & { close: () => Promise<void> }

/** One subscription to the changes after the last few that it has heard. It goes by Convex's order of commits, not by any clock. */
export function watchConvexChanges({ url, deployKey }: ConvexConnection, restartDelayMs = RESTART_DELAY_MS): WatchedFeed {
  const { name, version } = workspaceOperations
  const read = makeFunctionReference<'query'>(`${name}:read`)
  let isCurrent = false
  let isReported = false
  let lastHeard = 0n
  let restart: NodeJS.Timeout | undefined
  let client: ConvexClient
  let unsubscribe: (() => void) | undefined
  let stopWatchingSocket: () => void

  function connect(): void {
    client = new ConvexClient(url, { skipConvexDeploymentUrlCheck: true, logger: false, unsavedChangesWarning: false })
    // Missing from the client's types.
    ;(client as unknown as { setAdminAuth: (key: string) => void }).setAdminAuth(deployKey)
    stopWatchingSocket = client.subscribeToConnectionState(({ isWebSocketConnected }) => isWebSocketConnected || distrust())
    unsubscribe = undefined
    skipToEnd()
  }

  function close(): Promise<void> {
    cancelRestart()
    stopWatchingSocket()
    return client.close()
  }

  function subscribe(after: bigint | null, onRows: (rows: FeedRow[]) => void): void {
    const stopOld = unsubscribe
    unsubscribe = client.onUpdate(read, { version, operation: READ_FEED, input: after === null ? null : String(after) }, onRows, distrust)
    stopOld?.()
  }

  function skipToEnd(cause?: Error): void {
    distrust(cause)
    subscribe(null, ([newest]) => {
      lastHeard = BigInt(newest?.commit ?? 0)
      subscribe(lastHeard, receive)
    })
  }

  function receive(rows: FeedRow[]): void {
    if (rows.length >= MAX_FEED_ROWS) return skipToEnd(new Error('There are more new changes than it can list.'))

    const news = rows.filter(({ commit }) => BigInt(commit) > lastHeard)
    if (news.length > 0) {
      noteChanges(news.flatMap(({ subjects }) => subjects))
      lastHeard = BigInt(news.at(-1)!.commit)
      recordFeedLag(Date.now() - Number(news[0]!.commit) / 1e6)
    }
    if (client.connectionState().isWebSocketConnected) trust()
    else distrust()
    if (rows.length > MAX_ROWS_RESENT) subscribe(lastHeard, receive)
  }

  function trust(): void {
    // Whatever was loaded around a gap may lack a change that was skipped or pruned.
    if (!isCurrent) noteUnknownChanges()
    isCurrent = true
    isReported = false
    cancelRestart()
  }

  function distrust(cause?: Error): void {
    if (isCurrent || cause) reportOnce(cause)
    isCurrent = false
    restart ??= setTimeout(startAfresh, restartDelayMs).unref()
  }

  function reportOnce(cause?: Error): void {
    if (isReported) return
    isReported = true
    reportError(authError('store', 'The subscription to Convex is down. Until it is back, every request reads the store.', cause))
  }

  /** The client gives up for good on a refused key or a fatal error. */
  function startAfresh(): void {
    reportOnce()
    close().catch(reportError)
    connect()
  }

  function cancelRestart(): void {
    clearTimeout(restart)
    restart = undefined
  }

  connect()
  return { isCurrent: () => isCurrent, close }
}
