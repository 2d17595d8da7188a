import { randomUUID } from 'node:crypto'
import type { H3Event } from 'h3'
import { LRUCache } from 'lru-cache'
import { authError } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'
import { reportError } from '../../../../shared/report'
import { awaitIssuer } from './deadline'
import type { Grant, RedirectIssuer } from './issuer'
import type { Ledger } from './ledger'
import { createRenewals } from './renewals'
import type { RedirectSession, SessionCookie } from './session-cookie'

export interface Sessions {
  start: (event: H3Event, grant: Grant) => Promise<void>
  /** The request's session, refreshed if that is due. Throws if the issuer or the store cannot say. */
  resume: (event: H3Event) => Promise<RedirectSession | null>
  /** Whether this instance has signed it out. Of the others' sign-outs, the store tells. */
  isSignedOut: (sessionId: string) => boolean
  /** Signs out, even while the issuer is down. Gives the grant that has ended. Throws if other instances cannot be told. */
  end: (event: H3Event) => Promise<Grant | undefined>
}

const LIFE_MS = 30 * 24 * 60 * 60_000
/** So that a grant does not expire in the middle of a request. */
const RENEW_EARLY_MS = 5000
const MAX_REMEMBERED_SIGN_OUTS = 50_000

export function createSessions(issuer: RedirectIssuer, cookie: SessionCookie, ledger: Ledger): Sessions {
  const renewals = createRenewals(issuer, ledger)
  // A copy of the cookie, or a refresh still under way, must not undo a sign-out. Other instances hear of it from the store.
  const signedOut = new LRUCache<string, true>({ max: MAX_REMEMBERED_SIGN_OUTS })

  async function revokeLatest(session: RedirectSession): Promise<void> {
    await awaitIssuer(renewals.latest(session).then(({ grant }) => issuer.revoke(grant))).catch(reportError)
  }

  return {
    start: (event, grant) => cookie.write(event, { id: randomUUID(), generation: 0, endsAtMs: Date.now() + LIFE_MS, grant }),

    async resume(event) {
      const session = await cookie.read(event)
      if (!session || signedOut.has(session.id)) return null
      if (session.grant.expiresAtMs - RENEW_EARLY_MS > Date.now()) return session

      const renewed = await awaitIssuer(renewals.renew(session))
      if (!renewed || signedOut.has(session.id)) {
        await cookie.clear(event)
        return null
      }
      await cookie.write(event, renewed)
      return renewed
    },

    isSignedOut: sessionId => signedOut.has(sessionId),

    async end(event) {
      const session = await cookie.read(event)
      await cookie.clear(event)
      if (!session) return undefined
      signedOut.set(session.id, true)
      const refreshed = await ledger.signOut(session).catch(async (cause: unknown) => {
        await revokeLatest(session)
        throw authError('store', inEnglish('outage.signOutCopy'), cause)
      })
      await revokeLatest(refreshed && refreshed.generation > session.generation ? refreshed : session)
      return session.grant
    },
  }
}
