import { fetchUserInfo } from 'openid-client'
import type { Configuration } from 'openid-client'
import { isSameEmail } from '../../../../shared/email'
import { authError } from '../../../../shared/errors'
import { userFromClaims } from '../claims'
import { awaitIssuer } from '../redirect/deadline'
import type { Grant } from '../redirect/issuer'
import { reportSparingly } from '../refusal-log'
import type { OidcClient } from './discovery'

type User = Grant['user']

/** Short enough that a stalled userinfo does not fail a request that can do without it. */
const OPTIONAL_USERINFO_WAIT_MS = 3000

/** The person at sign-in. Userinfo fills in what the ID token leaves out. */
export async function readProfile(client: OidcClient, accessToken: string, fromToken: User): Promise<User> {
  if (!needsUserinfo(client, fromToken)) return fromToken
  const completed = completeFromUserinfo(client.forSignIn, accessToken, fromToken)
  if (!fromToken.email) return completed
  // False, not unstated: userinfo may have a "no" that NUXT_AUTH_TRUST_EMAIL must not override.
  return await nullIfUnavailable(completed) ?? { ...fromToken, emailVerified: false }
}

/** The person after a refresh, or null if the issuer tells nothing new. It never throws, which would lose the rotated token. */
export async function rereadProfile(client: OidcClient, accessToken: string, fromToken: User, known: User): Promise<User | null> {
  const user = needsUserinfo(client, fromToken)
    ? await nullIfUnavailable(completeFromUserinfo(client.forSession, accessToken, fromToken))
    : fromToken
  // An outage is no verdict on the address that we know, but a new address starts unverified.
  if (!user && fromToken.email !== undefined && !hasSameAddress(fromToken, known)) return { ...fromToken, emailVerified: false }
  // A "no" needs no address.
  if (user?.email === undefined) return (user ?? fromToken).emailVerified === false ? { ...known, emailVerified: false } : null
  if (user.emailVerified !== undefined || !hasSameAddress(user, known)) return user
  // Silence never lifts a "no", which trust would then make a "yes". Nor does it end a "yes" if the ID token had no chance to repeat it.
  return known.emailVerified === false || !fromToken.email ? { ...user, emailVerified: known.emailVerified } : user
}

export function toUser(id: string, claims: Record<string, unknown> = {}): User {
  const { email, emailVerified, displayName } = userFromClaims(id, claims)
  return { id, email, emailVerified, displayName }
}

function needsUserinfo({ metadata }: OidcClient, { email, emailVerified }: User): boolean {
  return metadata.userinfo_endpoint !== undefined && (!email || emailVerified === undefined)
}

async function completeFromUserinfo(configuration: Configuration, accessToken: string, fromToken: User): Promise<User> {
  // The library refuses an answer about another `sub`.
  const fromUserinfo = toUser(fromToken.id, await fetchUserInfo(configuration, accessToken, fromToken.id))
  const email = fromToken.email || (fromUserinfo.email ?? fromToken.email)
  // A "yes" counts only for the address that it comes with. A "no" counts wherever it stands.
  const verdicts = [fromToken, fromUserinfo]
    .filter(source => source.emailVerified === false || (source.emailVerified && source.email))
    .map(source => source.emailVerified && hasSameAddress(source, { email }))
  return {
    id: fromToken.id,
    email,
    emailVerified: verdicts.length > 0 ? verdicts.every(Boolean) : undefined,
    displayName: fromUserinfo.displayName ?? fromToken.displayName,
  }
}

function hasSameAddress(a: Pick<User, 'email'>, b: Pick<User, 'email'>): boolean {
  return isSameEmail(a.email ?? null, b.email ?? null)
}

function nullIfUnavailable(user: Promise<User>): Promise<User | null> {
  return awaitIssuer(user, OPTIONAL_USERINFO_WAIT_MS).catch(({ cause }: Error) => {
    const message = 'The issuer\'s userinfo gave no usable answer, so it cannot verify an address.'
    reportSparingly('userinfo', authError('provider', message, cause))
    return null
  })
}
