import type { ProviderSession } from '../../../../shared/identity'
import { toSignInTime } from '../assurance-claims'
import { userFromClaims } from '../claims'
import type { VerifiedClaims } from '../verify-jwt'

/** Reads one issuer's shape of token. Null for a token that is valid but stands for no account. */
type Recipe = (claims: VerifiedClaims) => Pick<ProviderSession, 'user' | 'sessionId' | 'authenticatedAt' | 'hasSecondFactor'> | null

export const RECIPES = {
  'standard': claims => ({ user: userFromClaims(claims.sub, claims), sessionId: textOf(claims.sid) }),

  'supabase': (claims) => {
    // Anyone can get an anonymous token with the project's public key.
    if (claims.role !== 'authenticated' || claims.is_anonymous === true) return null
    // Users write their own `user_metadata`: good for a name, never for an address or its verification.
    const name = textOf(fieldOf(claims.user_metadata, 'full_name')) ?? fieldOf(claims.user_metadata, 'name')
    return {
      user: userFromClaims(claims.sub, { name, ...claims }),
      sessionId: textOf(claims.session_id),
      authenticatedAt: toSignInTime(findLatestProof(claims.amr), claims.iat),
      hasSecondFactor: claims.aal === 'aal2',
    }
  },

  'firebase': (claims) => {
    if (fieldOf(claims.firebase, 'sign_in_provider') === 'anonymous') return null
    // A uid is unique only within its tenant.
    const tenant = textOf(fieldOf(claims.firebase, 'tenant'))
    const hasSecondFactor = textOf(fieldOf(claims.firebase, 'sign_in_second_factor')) !== undefined
    return { user: userFromClaims(tenant ? `${tenant}/${claims.sub}` : claims.sub, claims), hasSecondFactor }
  },

  // Taken whole, `sub` would make a new person of each sign-in.
  'convex-auth': (claims) => {
    const [, userId, sessionId] = /^([^|]+)\|([^|]+)$/.exec(claims.sub) ?? []
    return userId ? { user: userFromClaims(userId, claims), sessionId } : null
  },
} satisfies Record<string, Recipe>

export const RECIPE_NAMES = Object.keys(RECIPES) as (keyof typeof RECIPES)[]

/** Supabase's `amr` has a time for each method, in seconds, and may list a refresh among them. */
function findLatestProof(amr: unknown): number {
  const proofs = (Array.isArray(amr) ? amr : []).filter(entry => fieldOf(entry, 'method') !== 'token_refresh')
  return Math.max(0, ...proofs.map(entry => fieldOf(entry, 'timestamp')).filter(time => typeof time === 'number'))
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined
}

function fieldOf(claim: unknown, name: string): unknown {
  return typeof claim === 'object' && claim !== null ? Reflect.get(claim, name) : undefined
}
