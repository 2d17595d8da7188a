import type { AccessDecision } from '../access/decision'
import { inEnglish } from '../messages/english'
import type { PolicyQuestion } from './define'

type Question = Pick<PolicyQuestion<unknown>, 'session' | 'request' | 'allow' | 'deny'>

/** For a `check`: denies unless the person signed in within `minutes`. An unknown time, as of an API key, is long ago. */
export function demandRecentSignIn({ session, request, allow, deny }: Question, { minutes }: { minutes: number }): AccessDecision {
  // With less, a sign-in could be old again by the time that the person is back.
  if (!Number.isFinite(minutes) || minutes < 1) throw new TypeError('demandRecentSignIn needs `minutes`, a number of at least 1.')
  if (session.apiKey) return deny(inEnglish('policy.recentSignIn.keyDenial'))
  const ageMs = request.timeMs - Date.parse(session.authenticatedAt ?? '')
  return ageMs <= minutes * 60_000 ? allow() : deny(inEnglish('policy.recentSignIn.denial'), { remedy: 'recent-sign-in' })
}
