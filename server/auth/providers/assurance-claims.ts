// What a token says of the sign-in behind it. Whatever is malformed or lies in the future is unknown.
import { CLOCK_SKEW_MS } from '../../../shared/assurance'
import type { ProviderAssurance } from '../../../shared/assurance'

type Claims = Record<string, unknown>

/** RFC 8176's methods, by what they prove: something that one knows, has or is. Those left out, like `kba` and `user`, prove none. */
const METHODS_BY_FACTOR = [
  ['pwd', 'pin'],
  ['otp', 'sms', 'tel', 'hwk', 'swk', 'sc'],
  ['fpt', 'face', 'iris', 'retina', 'vbm'],
]

/** Reads OpenID's `auth_time` and `amr`. `iat` is never the time of a sign-in, since each refresh moves it. */
export function assuranceFromClaims({ auth_time: authTime, amr, iat }: Claims): ProviderAssurance {
  return { authenticatedAt: toSignInTime(authTime, iat), hasSecondFactor: Array.isArray(amr) ? provesTwoFactors(amr) : undefined }
}

/** One method is not enough, however strong: `otp` alone may be a code sent by mail, and `hwk` a key that was only touched. */
function provesTwoFactors(methods: unknown[]): boolean {
  if (methods.includes('mfa')) return true
  return METHODS_BY_FACTOR.filter(ofFactor => ofFactor.some(method => methods.includes(method))).length >= 2
}

/** It is held against the token's issue too, or a time in the future would turn recent as the clock reached it. */
export function toSignInTime(seconds: unknown, issuedAtSeconds: unknown): Date | undefined {
  const latestMs = Math.min(Date.now(), typeof issuedAtSeconds === 'number' ? issuedAtSeconds * 1000 : Infinity) + CLOCK_SKEW_MS
  return typeof seconds === 'number' && seconds > 0 && seconds * 1000 <= latestMs ? new Date(seconds * 1000) : undefined
}

/** Clerk's `fva` holds the minutes from the first and the second factor to the token's issue. -1 is none. */
export function assuranceFromFactorAges({ fva, iat }: Claims): ProviderAssurance {
  const isWellFormed = Array.isArray(fva) && fva.length === 2 && fva.every(age => Number.isInteger(age) && age >= -1)
  if (!isWellFormed || typeof iat !== 'number') return {}
  const minutesSinceLatest = Math.min(...fva.filter(age => age >= 0))
  return { authenticatedAt: toSignInTime(iat - minutesSinceLatest * 60, iat), hasSecondFactor: fva[1] >= 0 }
}
