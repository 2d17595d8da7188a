import { changes } from '../../../../domain/changes'
import { authError } from '../../../../shared/errors'
import { reportError } from '../../../../shared/report'
import { noteChanges, noteUnknownChanges } from '../../cache/change-clock'
import type { ChangeFeed } from '../../cache/change-clock'
import { MAX_AGE_MS } from '../../cache/membership-cache'
import { parseSettings } from '../../settings/parse'
import type { RawSettings } from '../../settings/raw'
import { recordFeedLag } from '../../upkeep/metrics'
import { connectToPostgres } from './database'
import type { PostgresDatabase } from './database'
import { postgresDialect } from './dialect'
import { postgresSettings } from './settings'

const POLL_INTERVAL_MS = 250
/** The revocation bound, with room to spare. No cache is trusted on an older answer, however the feed fails. */
const MAX_LAG_MS = 900
const MAX_CATCH_UP = 5000

interface Answer {
  /** Which transactions had committed when it was read. */
  snapshot: string
  serverStart: string
  isRewound: boolean
  subjects: string[]
}

/**
 * Asks four times a second for the changes whose transactions the last answer could not see. It does not LISTEN,
 * which behind a pooler hears nothing and gives no sign of it.
 */
export function watchPostgresChanges(settings: RawSettings): ChangeFeed {
  const { NUXT_AUTH_POSTGRES_SCHEMA: schema } = parseSettings(postgresSettings, settings)
  const sql = `
    SELECT pg_current_snapshot()::text AS snapshot, extract(epoch FROM pg_postmaster_start_time())::text AS "serverStart",
      pg_snapshot_xmax(pg_current_snapshot()) < pg_snapshot_xmax($1) AS "isRewound",
      ARRAY(
        SELECT subjects FROM ${postgresDialect(schema).table(changes.name)}
        WHERE xid >= pg_snapshot_xmax($1) OR xid = ANY (ARRAY(SELECT pg_snapshot_xip($1))) LIMIT ${MAX_CATCH_UP}
      ) AS subjects`
  let database: PostgresDatabase | undefined
  let last: Answer | undefined
  let askedAt = { wallMs: -Infinity, steadyMs: -Infinity }
  let wantedAtMs = performance.now()
  let isPolling = false
  let isFailing = false
  let wasIdle = true

  async function poll(): Promise<void> {
    const startedAt = { wallMs: Date.now(), steadyMs: performance.now() }
    // Connected on use: at start the server may be down.
    database ??= await connectToPostgres(settings)
    const [answer] = await database.query(sql, [last?.snapshot ?? null]) as unknown as [Answer]
    // After a restart, a failover or a restore, transaction ids may be used again.
    const followsLast = answer.serverStart === last?.serverStart && !answer.isRewound && answer.subjects.length < MAX_CATCH_UP
    // After a long gap, what was missed may have been pruned.
    if (followsLast && lagMs() < MAX_AGE_MS) noteChanges(answer.subjects.flatMap(subjects => subjects.split(' ')))
    else noteUnknownChanges()
    // After an idle time nothing is cached, so there is no lag to tell of.
    if (!wasIdle) recordFeedLag(lagMs())
    wasIdle = false
    last = answer
    askedAt = startedAt
    isFailing = false
  }

  /** The wall clock can be set back, and the steady one stops while a machine sleeps. */
  function lagMs(): number {
    return Math.max(Date.now() - askedAt.wallMs, performance.now() - askedAt.steadyMs)
  }

  /** Stops once every cached entry has lapsed, so that an idle site lets its database sleep. */
  async function pollWhileWanted(): Promise<void> {
    isPolling = true
    await poll().catch((cause: unknown) => {
      const message = 'Changes cannot be read from Postgres. Until they can, every request reads the store.'
      if (!isFailing) reportError(authError('store', message, cause))
      isFailing = true
    })
    isPolling = performance.now() - wantedAtMs < MAX_AGE_MS
    if (isPolling) setTimeout(pollWhileWanted, POLL_INTERVAL_MS).unref()
    else wasIdle = true
  }

  void pollWhileWanted()
  return {
    isCurrent() {
      wantedAtMs = performance.now()
      if (!isPolling) void pollWhileWanted()
      return lagMs() < MAX_LAG_MS
    },
  }
}
