import type { OwnRole } from './access/own-roles'
import type { Capability, Role, WorkspacePermission } from './access/roles'

export interface SessionUser {
  /** The internal id, the same whichever provider signed this person in. */
  readonly id: string
  readonly email?: string
  readonly emailVerified: boolean
  readonly displayName?: string
}

/** It reaches the browser, so it holds no token and no raw claim. */
export interface AuthenticatedSession {
  readonly authenticated: true
  readonly provider: string
  readonly providerUserId: string
  readonly sessionId?: string
  /** Set when the credential is an API key. `user` is then its creator, and `provider` is `api-key`. */
  readonly apiKey?: { readonly id: string, readonly scopes: readonly WorkspacePermission[] }
  readonly user: SessionUser
  readonly workspace: { readonly id: string, readonly name: string }
  readonly role: Role
  /** Set if the role is one of the workspace's own. `role` is then its id. */
  readonly ownRole?: OwnRole
  /** Grants over the deployment. Ask `can()` instead of reading this. */
  readonly capabilities: readonly Capability[]
  /** When the person last proved who they are, in ISO 8601. Left out if the provider does not say, and for an API key. */
  readonly authenticatedAt?: string
  /** Whether this sign-in, or the one that made this API key, took a second factor. Left out if unknown, which counts as no. */
  readonly hasSecondFactor?: boolean
  /** ISO 8601. */
  readonly expiresAt: string
}

export interface AnonymousSession {
  readonly authenticated: false
}

export type SessionContext = AuthenticatedSession | AnonymousSession

export const ANONYMOUS: AnonymousSession = Object.freeze({ authenticated: false })

export type SessionAnswer
  = | { authenticated: true, session: AuthenticatedSession }
    | { authenticated: false, session: null }

export function toSessionAnswer(session: SessionContext): SessionAnswer {
  return session.authenticated ? { authenticated: true, session } : { authenticated: false, session: null }
}

export const WORKSPACE_HEADER = 'x-workspace-id'
