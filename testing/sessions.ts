import type { WorkspacePermission } from '../shared/access/roles'
import type { AuthenticatedSession } from '../shared/session'

export type SessionOverrides = Partial<Omit<AuthenticatedSession, 'user' | 'workspace' | 'authenticatedAt'>> & {
  authenticatedAt?: Date | string
  user?: Partial<AuthenticatedSession['user']>
  workspace?: Partial<AuthenticatedSession['workspace']>
}

/** An owner with a verified address, of whose sign-in nothing is known, unless you say otherwise. */
export function buildSession({ user, workspace, authenticatedAt, ...rest }: SessionOverrides = {}): AuthenticatedSession {
  return {
    authenticated: true,
    provider: 'test',
    providerUserId: 'p1',
    user: { id: 'u1', email: 'ada@example.test', emailVerified: true, ...user },
    workspace: { id: 'w1', name: 'Workspace', ...workspace },
    role: 'owner',
    capabilities: [],
    expiresAt: '2100-01-01T00:00:00.000Z',
    ...authenticatedAt !== undefined && { authenticatedAt: new Date(authenticatedAt).toISOString() },
    ...rest,
  }
}

export function buildApiKeySession(scopes: WorkspacePermission[], overrides: SessionOverrides = {}): AuthenticatedSession {
  return buildSession({ provider: 'api-key', providerUserId: 'k1', apiKey: { id: 'k1', scopes }, ...overrides })
}
