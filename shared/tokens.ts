export interface TokenRequest {
  /** The target: the service that will receive the token, such as `convex`. */
  providerId: string
  /** Asks for the sign-in provider's own token of this template, where it has such. */
  template?: string
}

export interface BrokeredToken {
  token: string
  expiresAt: string
}

export interface AuthTokenBroker {
  /** Null when nobody is signed in, or no token can be had for the target. Rejects in an outage. */
  getProviderToken: (request: TokenRequest) => Promise<string | null>
}

/** Without an audience Convex would accept a token that was made for any other service. */
export const CONVEX_AUDIENCE = 'convex'

/** Marks the tokens that Gatehouse issues, so that none is ever taken for a sign-in. */
export const BROKERED_TOKEN_USE = 'gatehouse-access'

export interface SigningKey {
  kid: string
  /** JSON. */
  publicJwk: string
  /** Encrypted with a key derived from the app secret, which the store never sees. */
  sealedPrivateJwk: string
  signsFromMs: number
}

export interface SigningKeyStore {
  /** In order of creation. */
  listSigningKeys: () => Promise<SigningKey[]>
  /** Adds `key` and drops `dropKids`, but only if the newest key is still `afterKid`. Gives the list as it then is. */
  addSigningKey: (input: { key: SigningKey, afterKid: string | null, dropKids: string[] }) => Promise<SigningKey[]>
}
