// What the route files of this provider share.
import type { Auth } from 'better-auth'
import type { H3Event } from 'h3'
import type { z } from 'zod'
import { err } from '../../../../shared/errors'
import type { ProviderSession, ProviderUser } from '../../../../shared/identity'
import { parseInput } from '../../../../shared/input'
import { inEnglish } from '../../../../shared/messages/english'
import { readJsonBody } from '../../http/body'
import { getClientAddress } from '../../http/client-address'
import { refuseCrossOriginWrite } from '../../http/origin'
import { createRateLimit } from '../../http/rate-limit'
import { createSharedLimit } from '../../http/shared-limit'
import type { Accounts } from './accounts'
import { findPasswordTimeMs } from './resets'

export const MINUTE_MS = 60_000

interface ProviderParts {
  auth: Auth
  accounts: Accounts
  findSession: (event: H3Event) => Promise<ProviderSession | null>
  endSession: (event: H3Event) => Promise<void>
}

export interface RouteContext extends ProviderParts {
  requireSession: (event: H3Event) => Promise<ProviderSession>
  requireUser: (event: H3Event) => Promise<ProviderUser>
  /**
   * Counts a call by its client address.
   * Whatever a stranger makes up may be a row in the store, so this comes first and needs no store.
   */
  limitCalls: (event: H3Event, path: string) => void
  /** Counts a mail to this address. */
  limitMails: (email: string) => Promise<void>
  /** Counts a guess at this address's password, unless `attempt` succeeds. */
  tryPassword: <Answer>(event: H3Event, email: string, path: string, attempt: () => Promise<Answer>) => Promise<Answer>
}

/** Signing in is a write too: another site must not sign a visitor in to an account of its choosing. */
export async function readForm<Form>(event: H3Event, schema: z.ZodType<Form>): Promise<Form> {
  refuseCrossOriginWrite(event)
  return parseInput(schema, await readJsonBody(event))
}

export function createRouteContext(parts: ProviderParts): RouteContext {
  // The narrow limit stops one guesser without locking the owner out; the wide one stops many.
  const guesses = createSharedLimit(inEnglish('limit.passwords'), {
    guessesFromOneAddress: { max: 10, windowMs: 15 * MINUTE_MS },
    guessesFromAnywhere: { max: 100, windowMs: 60 * MINUTE_MS },
  })
  const mails = createSharedLimit(inEnglish('limit.mails'), { mailsToAddress: { max: 5, windowMs: 15 * MINUTE_MS } })
  const callsByAddress = createRateLimit({ what: inEnglish('limit.attempts'), max: 100, windowMs: 10_000 })

  function limitCalls(event: H3Event, path: string): void {
    callsByAddress.spend(`${getClientAddress(event)} ${path}`)
  }

  async function tryPassword<Answer>(event: H3Event, email: string, path: string, attempt: () => Promise<Answer>): Promise<Answer> {
    limitCalls(event, path)
    // Guesses count against one password. After a reset they start anew, from whichever address they came.
    const password = `${email} ${await findPasswordTimeMs(parts.auth, email)}`
    const keys = { guessesFromOneAddress: `${getClientAddress(event)} ${password}`, guessesFromAnywhere: password }
    await guesses.spend(keys)
    const answer = await attempt()
    await guesses.forget(keys)
    return answer
  }

  async function requireSession(event: H3Event): Promise<ProviderSession> {
    const session = await parts.findSession(event)
    if (!session) throw err('ERR_UNAUTHENTICATED', inEnglish('denial.signIn'))
    return session
  }

  return {
    ...parts,
    requireSession,
    requireUser: async event => (await requireSession(event)).user,
    limitCalls,
    limitMails: email => mails.spend({ mailsToAddress: email }),
    tryPassword,
  }
}
