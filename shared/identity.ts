/** A person as their provider knows them. */
export interface ProviderUser {
  id: string
  /** Left out, the stored address is kept. Empty, it is cleared. */
  email?: string
  emailVerified?: boolean
  displayName?: string
  /** When the provider vouched for this profile. An older profile never overwrites a newer one. Default: now. */
  updatedAt?: Date
}

export interface ProviderSession {
  provider: string
  user: ProviderUser
  expiresAt: Date
  /** The provider's public name for this sign-in. It reaches the browser, so it is never a credential. */
  sessionId?: string
  /** For a provider that keeps its sign-outs in the store: the id that it gives `recordSignOut`. */
  signOutId?: string
  /** When the person last proved who they are. Refreshing or extending a session must not move it. Leave it out if unknown. */
  authenticatedAt?: Date
  /** Whether this sign-in took a second factor. Only `true` counts. */
  hasSecondFactor?: boolean
  /** `bearer` lifts the origin check on writes: browsers never attach such a credential by themselves. */
  transport?: 'cookie' | 'bearer'
  claims?: Record<string, unknown>
}

/** Text that every store keeps exactly, so that two people can never become one. */
const IDENTIFIER = /^[^\p{Cc}\p{Cs}]{1,255}$/u

export function isAccountKey({ provider, providerUserId }: { provider: unknown, providerUserId: unknown }): boolean {
  return typeof provider === 'string' && typeof providerUserId === 'string' && IDENTIFIER.test(provider) && IDENTIFIER.test(providerUserId)
}
