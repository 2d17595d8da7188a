import type { Remedy } from '../../../../shared/access/decision'
import type { ProviderUser } from '../../../../shared/identity'
import { assuranceFromClaims } from '../assurance-claims'

/** The one-time values that tie an issuer's answer to the browser that asked for it. */
export interface Challenge {
  state: string
  nonce: string
  codeVerifier: string
}

/** How the person proved who they are, in a form that can be sealed. */
export interface Proof {
  atMs?: number
  hasSecondFactor?: boolean
}

export function proofFromClaims(claims: Record<string, unknown>): Proof {
  const { authenticatedAt, hasSecondFactor } = assuranceFromClaims(claims)
  return { atMs: authenticatedAt?.getTime(), hasSecondFactor }
}

/** What an issuer has vouched for. */
export interface Grant {
  /** `emailVerified` is undefined where the issuer says nothing. */
  user: Omit<ProviderUser, 'updatedAt'>
  /** When the issuer gave this profile. */
  profileAtMs: number
  /** When the issuer must be asked again. */
  expiresAtMs: number
  refreshToken?: string
  /** Names the issuer's own session, so that it can be ended. */
  signOutHint?: string
  /** Of the sign-in, and kept through each refresh. A cookie of the first release has none. */
  proof?: Proof
}

export type RenewableGrant = Grant & { refreshToken: string }

export interface SignInRequest {
  callbackUrl: string
  state: string
  nonce: string
  codeChallenge: string
  isSignUp: boolean
  /** Asks for no offline access. */
  isOnlineOnly?: boolean
  /** Set if the person must prove themselves anew, even though the issuer has a session. */
  need?: Remedy
}

/** What differs between providers that sign in by redirect. A method throws when the issuer gives no usable answer. */
export interface RedirectIssuer {
  providerId: string
  /** The issuer and client. Cookies made for one audience do not open for another. */
  audience: string
  /** The operator vouches for addresses about which the issuer says nothing. */
  trustsEmail?: boolean
  signInUrl: (request: SignInRequest) => Promise<string>
  /** Null if the issuer refuses the code, and `online-only` if it refuses just the offline access that was asked for. */
  redeem: (callback: URL, challenge: Challenge) => Promise<Grant | 'online-only' | null>
  /** Null if the issuer refuses the refresh token. */
  refresh: (grant: RenewableGrant) => Promise<Grant | null>
  revoke: (grant: Grant) => Promise<void>
  /** Where the browser ends the issuer's own session, if there is such a place. */
  signOutUrl: (grant: Grant, returnUrl: string) => Promise<string | undefined>
}
