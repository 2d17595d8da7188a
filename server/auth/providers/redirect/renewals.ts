import { LRUCache } from 'lru-cache'
import { reportError } from '../../../../shared/report'
import type { RedirectIssuer, RenewableGrant } from './issuer'
import { GRACE_MS } from './ledger'
import type { Ledger } from './ledger'
import type { RedirectSession } from './session-cookie'

export interface Renewals {
  /** The session that follows this one, or null if the issuer refuses or it is signed out. */
  renew: (session: RedirectSession) => Promise<RedirectSession | null>
  /** The newest form of this session that is known here. It starts no refresh. */
  latest: (session: RedirectSession) => Promise<RedirectSession>
}

const MAX_REMEMBERED = 10_000

const keyOf = ({ id, generation }: RedirectSession): string => `${id}/${generation}`

/** Spends each refresh token once: an issuer that rotates them takes a second use for theft, and ends the session. */
export function createRenewals(issuer: RedirectIssuer, ledger: Ledger): Renewals {
  const successors = new LRUCache<string, Promise<RedirectSession | null>>({ max: MAX_REMEMBERED, ttl: GRACE_MS })

  async function refresh(session: RedirectSession): Promise<RedirectSession | null> {
    const { refreshToken } = session.grant
    if (!refreshToken) return null
    const claim = await ledger.claim(session)
    if (claim === 'claimed') return spend(session, { ...session.grant, refreshToken })
    return claim && claim.grant.expiresAtMs <= Date.now() ? renew(claim) : claim
  }

  async function spend(session: RedirectSession, due: RenewableGrant): Promise<RedirectSession | null> {
    const grant = await issuer.refresh(due).catch(async (error: unknown) => {
      await ledger.release(session)
      throw error
    })
    // A refresh never changes who is signed in, or when and how they did it.
    const renewed = grant?.user.id === due.user.id ? { ...grant, proof: due.proof } : null
    const next = renewed && { ...session, generation: session.generation + 1, grant: renewed }
    const { isSignedOut } = await ledger.finish(session, next)
    if (!isSignedOut) return next
    // Whoever signed out meanwhile could not know this grant.
    if (next) await issuer.revoke(next.grant).catch(reportError)
    return null
  }

  async function renew(session: RedirectSession): Promise<RedirectSession | null> {
    const key = keyOf(session)
    const begun = successors.get(key)
    if (begun) {
      const next = await begun
      return next && (successors.has(keyOf(next)) || next.grant.expiresAtMs <= Date.now()) ? renew(next) : next
    }
    const successor = refresh(session)
    successors.set(key, successor)
    successor.catch(() => successors.delete(key)) // an outage is no verdict
    return successor
  }

  async function latest(session: RedirectSession): Promise<RedirectSession> {
    const next = await successors.get(keyOf(session))?.catch(() => null)
    return next ? latest(next) : session
  }

  return { renew, latest }
}
