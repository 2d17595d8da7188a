import { randomUUID } from 'node:crypto'
import type { RenewalKey } from '../../../../shared/coordination'
import { authError } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'
import { reportError } from '../../../../shared/report'
import { keepRunning } from '../../hosting/workers'
import { rethrowAsOutage } from '../../stores/backend'
import { useWorkspaceStore } from '../../stores/selected'
import { ISSUER_TIMEOUT_MS } from './deadline'
import type { Seal } from './seal'
import type { RedirectSession } from './session-cookie'

/** What instances tell each other of a session, through the store. A store without the methods tells nothing. */
export interface Ledger {
  /** `claimed` lets this process spend the refresh token. Otherwise it gives what came of another's refresh, and waits for that. */
  claim: (session: RedirectSession) => Promise<'claimed' | RedirectSession | null>
  /** Never rejects: a claim lapses by itself. */
  release: (session: RedirectSession) => Promise<void>
  /** Never rejects, which would lose the rotated token. */
  finish: (session: RedirectSession, next: RedirectSession | null) => Promise<{ isSignedOut: boolean }>
  /** Gives the session's newest refresh, if one is kept. */
  signOut: (session: RedirectSession) => Promise<RedirectSession | null>
}

/** How long a request that still carries the old cookie is given the new one. */
export const GRACE_MS = 2 * 60_000
/** Outlasts the slowest refresh, with its discovery, userinfo and store calls, so a live holder is never overtaken. */
const LEASE_MS = ISSUER_TIMEOUT_MS + 15_000
/** Less than a request waits. A serverless host would freeze a refresh that began after its request had been answered. */
const CLAIM_WAIT_MS = 4000
const FIRST_PAUSE_MS = 25
const LONGEST_PAUSE_MS = 400
const RETRY_PAUSE_MS = 1000

/** By name, so that a caller who repeats a request during an outage starts no second loop. */
const retriedWrites = new Set<string>()

const sleep = (ms: number): Promise<void> => new Promise(resolve => setTimeout(resolve, ms))
const keyOf = ({ id, generation }: RedirectSession): RenewalKey => ({ sessionId: id, generation })

export function createLedger(seal: Seal<RedirectSession>): Ledger {
  const holder = randomUUID()

  async function open(sealed: string, { id }: RedirectSession): Promise<RedirectSession | null> {
    const next = await seal.open(sealed)
    // Whoever can write rows must not be able to hand one person's session to another.
    return next?.id === id ? next : null
  }

  return {
    async claim(session) {
      const store = await useWorkspaceStore()
      if (!store.claimRenewal) return 'claimed'
      const givesUpAtMs = performance.now() + CLAIM_WAIT_MS
      for (let pauseMs = FIRST_PAUSE_MS; performance.now() < givesUpAtMs; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
        const claim = await store.claimRenewal({ ...keyOf(session), holder, leaseMs: LEASE_MS }).catch(rethrowAsOutage)
        if (claim.status === 'claimed') return 'claimed'
        if (claim.status === 'renewed') return open(claim.sealedSession, session)
        if (claim.status === 'ended') return null
        await sleep(pauseMs)
      }
      throw authError('provider', inEnglish('outage.refreshing'))
    },

    release: session => useWorkspaceStore()
      .then(store => store.releaseRenewal?.({ ...keyOf(session), holder }))
      .then(() => {}, reportError),

    async finish(session, next) {
      const sealedSession = next && await seal.close(next, next.endsAtMs)
      const write = async (): Promise<{ isSignedOut: boolean } | undefined> =>
        (await useWorkspaceStore()).finishRenewal?.({ ...keyOf(session), sealedSession, keptMs: GRACE_MS })
      const outcome = await writeOrKeepTrying(`${session.id}/${session.generation}`, write, Date.now() + GRACE_MS).catch(reportError)
      return outcome ?? { isSignedOut: false }
    },

    async signOut(session) {
      const write = async (): Promise<{ sealedSession: string | null } | undefined> =>
        (await useWorkspaceStore()).recordSignOut?.({ sessionId: session.id, endsAtMs: session.endsAtMs })
      const sealedSession = (await writeOrKeepTrying(session.id, write, session.endsAtMs))?.sealedSession
      return sealedSession ? open(sealedSession, session) : null
    },
  }
}

/** For news that nobody will bring again. If the first try fails it throws, and tries on in the background. */
function writeOrKeepTrying<Result>(name: string, write: () => Promise<Result>, untilMs: number): Promise<Result> {
  async function tryOn(): Promise<void> {
    retriedWrites.add(name)
    while (Date.now() < untilMs) {
      await sleep(RETRY_PAUSE_MS)
      if (await write().then(() => true, () => false)) break
    }
    retriedWrites.delete(name)
  }

  return write().catch((error: unknown) => {
    if (!retriedWrites.has(name)) keepRunning(tryOn())
    return rethrowAsOutage(error)
  })
}
