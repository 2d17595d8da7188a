import type { WorkspacePermission } from './access/roles'
import type { Page, PageRequest } from './page'
import type { UserLabel } from './people'
import type { ResolvedMember } from './resolution'
import type { InWorkspace } from './team'

export const MAX_KEY_LIFE_DAYS = 3650
export const LAST_USE_PRECISION_MS = 60 * 60 * 1000

export interface ApiKey {
  id: string
  name: string
  /** Enough of the key to recognize it. */
  hint: string
  scopes: WorkspacePermission[]
  createdBy: UserLabel
  createdAt: string
  expiresAt: string | null
  lastUsedAt: string | null
  /** Whether the sign-in that made it had one. Unknown to a store that was written before this field. */
  hasSecondFactor?: boolean
}

export interface NewApiKey {
  name: string
  scopes: WorkspacePermission[]
  keyHash: string
  hint: string
  lifeMs: number | null
  hasSecondFactor?: boolean
}

interface ResolvedKey extends Pick<ApiKey, 'id' | 'scopes' | 'hasSecondFactor'> {
  expiresAtMs: number | null
  lastUsedAtMs: number | null
}

export type KeyResolution
  = | { status: 'resolved', key: ResolvedKey } & ResolvedMember
    | { status: 'suspended' }

export interface ApiKeyStore {
  createApiKey: (input: InWorkspace & NewApiKey) => Promise<ApiKey>
  /** Newest first: all of the workspace's, or one member's. */
  listApiKeys: (input: { workspaceId: string, userId?: string } & PageRequest) => Promise<Page<ApiKey>>
  /** The actor's own key; with `ofAnyMember`, which needs `users.manage`, anyone's. */
  revokeApiKey: (input: InWorkspace & { keyId: string, ofAnyMember: boolean }) => Promise<null>
  /** Null for a key that is unknown, or whose creator is gone. The caller checks expiry: a read has no clock. */
  resolveApiKey: (keyHash: string) => Promise<KeyResolution | null>
  /** Writes at most once an hour for a key. */
  recordApiKeyUse: (keyId: string) => Promise<null>
}
