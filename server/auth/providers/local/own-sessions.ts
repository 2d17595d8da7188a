// Better Auth's own endpoints for this hand out tokens, name a session by its token, and stop at 100 sessions.
import type { Auth, Session, Where } from 'better-auth'
import Bowser from 'bowser'
import { getQuery } from 'h3'
import { err, invalidCursorError } from '../../../../shared/errors'
import type { ProviderSession } from '../../../../shared/identity'
import { pageQuery, parseInput } from '../../../../shared/input'
import { localForms } from '../../../../shared/local-account'
import type { LocalSession } from '../../../../shared/local-account'
import { inEnglish } from '../../../../shared/messages/english'
import type { Page, PageRequest } from '../../../../shared/page'
import { finishInBackground } from '../../hosting/background'
import { refuseCrossOriginWrite } from '../../http/origin'
import type { ProviderRoute } from '../provider'
import { rethrowAsUnavailable } from './forward'
import { MINUTE_MS, readForm } from './route-context'
import type { RouteContext } from './route-context'
import { deleteSessions, otherThan } from './session-rows'

type SessionRow = Session & { lastUsedAt?: Date | null }

const SESSIONS_PER_PAGE = 10
/** With the 5 minutes for which a cookie is cached, the last use is at most 10 minutes behind. */
const USE_WRITE_INTERVAL_MS = 5 * MINUTE_MS
const KNOWN_BROWSERS = Object.values(Bowser.BROWSER_MAP)
const KNOWN_SYSTEMS = Object.values(Bowser.OS_MAP)
const KNOWN_KINDS = ['desktop', 'mobile', 'tablet'] as const

const lastWriteMsBySession = new WeakMap<ProviderSession, number>()

export function createSessionRoutes({ auth, requireSession }: RouteContext): Record<string, ProviderRoute> {
  return {
    'GET /list-sessions': async (event) => {
      const page = parseInput(pageQuery, getQuery(event))
      return listSessions(auth, await requireSession(event), page)
    },
    'POST /revoke-session': async (event) => {
      const { id } = await readForm(event, localForms.revokeSession)
      const { user } = await requireSession(event)
      const endedCount = await deleteSessions(await auth.$context, user.id, { field: 'id', value: id })
      // One answer for "not yours" and "not there".
      if (endedCount === 0) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchSession'))
      return { ok: true }
    },
    'POST /revoke-other-sessions': async (event) => {
      refuseCrossOriginWrite(event)
      const { user, sessionId } = await requireSession(event)
      await deleteSessions(await auth.$context, user.id, otherThan(sessionId!))
      return { ok: true }
    },
  }
}

/**
 * Call it when a cookie is verified, with the row that was read, and while a connection is open. A warm request never gets here.
 * It never rejects, and a write that fails is not repeated any sooner: a full disk must not keep anyone from reading.
 */
export async function recordUse(auth: Auth, session: ProviderSession, row?: SessionRow): Promise<void> {
  if (row) lastWriteMsBySession.set(session, lastUseOf(row).getTime())
  if (Date.now() - (lastWriteMsBySession.get(session) ?? 0) < USE_WRITE_INTERVAL_MS) return
  lastWriteMsBySession.set(session, Date.now())
  const { adapter } = await auth.$context
  const where = [{ field: 'id', value: session.sessionId! }]
  await finishInBackground(adapter.updateMany({ model: 'session', where, update: { lastUsedAt: new Date() } }).catch(rethrowAsUnavailable))
}

/** A session from before the column, or with no use but its first minutes, has the time at which it was made or extended. */
function lastUseOf({ lastUsedAt, updatedAt }: SessionRow): Date {
  return lastUsedAt ?? updatedAt
}

async function listSessions(auth: Auth, current: ProviderSession, request: PageRequest): Promise<Page<LocalSession>> {
  const { cursor, limit = SESSIONS_PER_PAGE } = request
  if (cursor && !/^\d{1,9}$/.test(cursor)) throw invalidCursorError()
  const { adapter } = await auth.$context
  const find = (which: Where, range: { offset?: number, limit: number }): Promise<SessionRow[]> => adapter.findMany<SessionRow>({
    model: 'session',
    where: [{ field: 'userId', value: current.user.id }, { field: 'expiresAt', operator: 'gt', value: new Date() }, which],
    sortBy: { field: 'createdAt', direction: 'desc' },
    ...range,
  }).catch(rethrowAsUnavailable)

  // The cursor counts the other sessions that earlier pages have shown.
  const offset = Number(cursor ?? 0)
  const own = cursor ? [] : await find({ field: 'id', value: current.sessionId! }, { limit: 1 })
  const room = limit - own.length
  const others = await find({ field: 'id', operator: 'ne', value: current.sessionId! }, { offset, limit: room + 1 })
  return {
    items: [...own, ...others.slice(0, room)].map(row => describeSession(row, row.id === current.sessionId)),
    cursor: others.length > room ? String(offset + room) : null,
  }
}

function describeSession(row: SessionRow, isCurrent: boolean): LocalSession {
  const lastUsedAt = isCurrent ? new Date() : lastUseOf(row)
  return {
    id: row.id,
    isCurrent,
    device: describeDevice(row.userAgent),
    createdAt: row.createdAt.toISOString(),
    lastUsedAt: lastUsedAt.toISOString(),
  }
}

/** An intruder chooses the header, and the parser repeats a name that it does not know. Only its own names are passed on. */
function describeDevice(userAgent: string | null | undefined): LocalSession['device'] {
  const parsed = userAgent ? Bowser.parse(userAgent) : undefined
  return {
    browser: KNOWN_BROWSERS.find(name => name === parsed?.browser.name) ?? null,
    system: KNOWN_SYSTEMS.find(name => name === parsed?.os.name) ?? null,
    kind: KNOWN_KINDS.find(kind => kind === parsed?.platform.type) ?? null,
  }
}
