// Gives a test's person a role by the store's own operations, so that no rule is skipped and no table is touched directly.
import { randomUUID } from 'node:crypto'
import { createSecretToken } from '../server/auth/tokens/secret-token'
import type { Capability, Role } from '../shared/access/roles'
import { OPERATOR } from '../shared/administration'
import { parseCapability, parseRole } from '../shared/fields'
import type { AccountKey } from '../shared/people'
import type { AuthWorkspaceStore } from '../shared/store'

export interface PersonOptions {
  /** Another person's `workspaceId`, to share their workspace. Default: a new workspace. */
  workspaceId?: string
  /** The name of the new workspace. */
  workspaceName?: string
  /** Over the whole deployment, such as `deployment.admin`. */
  capabilities?: Capability[]
  name?: string
  /** Default: a new one at example.test. */
  email?: string
  /** Default: true. */
  emailVerified?: boolean
}

export interface Person {
  userId: string
  workspaceId: string
  role: Role
  name: string
  email: string
}

export interface Seat {
  workspaceId: string
  /** Of an invitation link. */
  token: string
  /** Has the account accept it, if it has not yet, and grants the capabilities. Gives the user's id. */
  take: (account: AccountKey) => Promise<string>
}

const INVITATION_LIFE_MS = 10 * 60_000

/** Throws on a name that the app has not declared: a test that expects a refusal would pass for the wrong reason. */
export function checkRequest(role: Role, { workspaceId, workspaceName, capabilities = [] }: PersonOptions): void {
  parseRole(role)
  capabilities.forEach(parseCapability)
  if (workspaceId !== undefined && workspaceName !== undefined) throw new Error('Give workspaceId or workspaceName, not both.')
}

export function makeProfile({ name = 'Test User', email = `${randomUUID()}@example.test` }: PersonOptions): Pick<Person, 'name' | 'email'> {
  return { name, email }
}

/** Has an owner invite someone. A new workspace is founded by a user who cannot sign in, and who leaves it to a new owner. */
export async function reserveSeat(store: AuthWorkspaceStore, role: Role, options: PersonOptions): Promise<Seat> {
  const isNew = options.workspaceId === undefined
  const { ownerId, workspaceId } = isNew ? await foundWorkspace(store, options.workspaceName) : await findOwner(store, options.workspaceId!)
  const actor = { userId: ownerId }
  const { token, tokenHash } = createSecretToken()
  await store.createInvitation({ actor, workspaceId, role, email: null, tokenHash, lifeMs: INVITATION_LIFE_MS })

  async function take(account: AccountKey): Promise<string> {
    const { userId } = await store.getOrCreateUser(account)
    const heldRole = await store.getWorkspaceRole({ userId, workspaceId })
    if (heldRole === null) await store.acceptInvitation({ account, tokenHash })
    else if (heldRole !== role) await store.changeRole({ actor, workspaceId, userId, role })
    await store.chooseWorkspace({ actor: { userId }, workspaceId })
    if (isNew && role === 'owner') await store.removeMember({ actor, workspaceId, userId: ownerId })
    for (const capability of options.capabilities ?? []) await store.grant({ actor: OPERATOR, userId, capability })
    return userId
  }
  return { workspaceId, token, take }
}

interface Owned {
  ownerId: string
  workspaceId: string
}

async function foundWorkspace(store: AuthWorkspaceStore, name = 'Test workspace'): Promise<Owned> {
  const { userId } = await store.getOrCreateUser({ provider: 'test-founder', providerUserId: randomUUID(), displayName: 'Test Founder' })
  const { id } = await store.createWorkspace({ actor: { userId }, name })
  return { ownerId: userId, workspaceId: id }
}

async function findOwner(store: AuthWorkspaceStore, workspaceId: string): Promise<Owned> {
  const [ownerId] = await store.listActiveOwners?.(workspaceId) ?? []
  if (!ownerId) throw new Error(`There is no workspace ${workspaceId} with an owner who could invite anyone.`)
  return { ownerId, workspaceId }
}
