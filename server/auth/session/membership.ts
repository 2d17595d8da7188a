import type { H3Event } from 'h3'
import { LRUCache } from 'lru-cache'
import type { Newcomer } from '../../../shared/account'
import { changesSecondFactor, readAssurance } from '../../../shared/assurance'
import type { Assurance } from '../../../shared/assurance'
import { notAMemberError, suspendedError } from '../../../shared/errors'
import { frozenCopy } from '../../../shared/frozen'
import type { ProviderSession } from '../../../shared/identity'
import type { AccountKey, Profile } from '../../../shared/people'
import type { Standing } from '../../../shared/policies/scoped-session'
import { reportError } from '../../../shared/report'
import type { Resolution, ResolvedMember } from '../../../shared/resolution'
import type { AuthenticatedSession } from '../../../shared/session'
import { asAdmittingStore, isByInvitation } from '../account/sign-up'
import { createMembershipCache } from '../cache/membership-cache'
import { storeFeed } from '../cache/store-feed'
import { rethrowAsOutage } from '../stores/backend'
import { useWorkspaceStore } from '../stores/selected'

/** A sign-out is looked for in the same read as the membership, and so is cached and outdated with it. */
type SessionResolution = Resolution & { signOutId?: string }

const resolutions = createMembershipCache<SessionResolution>('memberships', storeFeed, (found) => {
  if (found.status !== 'resolved') return null
  const { user, workspace, signOutId } = found
  return signOutId ? [user.id, workspace.id, signOutId] : [user.id, workspace.id]
})

interface Memo {
  workspaceId: string | undefined
  cacheKey: string
  member?: ResolvedMember
  standing?: Standing
}

/** What was worked out for a cached credential's last request. It spares work, and is never a reason to skip a check. */
const memos = new WeakMap<ProviderSession, Memo>()

function recall(identity: ProviderSession, workspaceId: string | undefined): Memo {
  const known = memos.get(identity)
  if (known && known.workspaceId === workspaceId) return known
  const { provider, signOutId, user: { id, email, emailVerified, displayName } } = identity
  // The profile is in the key, so that a changed one reaches the store.
  const cacheKey = JSON.stringify([provider, id, email, emailVerified, displayName, workspaceId, signOutId])
  const memo = { workspaceId, cacheKey }
  if (Object.isFrozen(identity)) memos.set(identity, memo)
  return memo
}

/** Maps a provider's session to ours. A returning user costs at most one read. Null for a deleted account, and after a sign-out. */
export async function loadSession(identity: ProviderSession, workspaceId: string | undefined): Promise<Standing | NewcomerAtDoor | null> {
  const memo = recall(identity, workspaceId)
  const resolution = await resolutions(memo.cacheKey, () => readResolution(identity, workspaceId))
  if (resolution.status === 'deactivated') {
    return resolution.newcomer ? { reason: resolution.newcomer, identity: toAccount(identity) } : null
  }
  if (resolution.status === 'suspended') throw suspendedError()
  if (resolution.status !== 'resolved') throw notAMemberError()

  if (memo.member === resolution) return memo.standing!
  // The resolution is shared by all of a user's sessions. What is known of the sign-in comes from this credential alone.
  const standing = toStanding(resolution, describeCredential(identity))
  memo.member = resolution
  memo.standing = standing
  await noteSecondFactor(standing.session, resolution.secondFactorSinceMs)
  return standing
}

function toAccount({ provider, user }: ProviderSession): AccountKey & Profile {
  const { id: providerUserId, email, emailVerified, displayName, updatedAt } = user
  return { provider, providerUserId, email, emailVerified, displayName, updatedAtMs: updatedAt?.getTime() }
}

async function readResolution(identity: ProviderSession, workspaceId: string | undefined): Promise<SessionResolution> {
  const { signOutId } = identity
  const store = await useWorkspaceStore()
  // The check at start is skipped if the store is down just then.
  const closure = isByInvitation() && asAdmittingStore(store) ? { isByInvitation: true } : undefined
  const signOut = signOutId && store.recordSignOut ? { signOutId } : undefined
  const request = { ...toAccount(identity), workspaceId, ...signOut, ...closure }
  const found = await store.resolve(request).catch(rethrowAsOutage)
  const resolution = found ?? await store.provision(request).catch(rethrowAsOutage)
  return signOut ? { ...resolution, ...signOut } : resolution
}

type CredentialFields = Assurance & Pick<AuthenticatedSession, 'provider' | 'providerUserId' | 'sessionId' | 'apiKey' | 'expiresAt'>

function describeCredential(identity: ProviderSession): CredentialFields {
  const { provider, user, sessionId, expiresAt } = identity
  return { provider, providerUserId: user.id, sessionId, ...readAssurance(identity), expiresAt: expiresAt.toISOString() }
}

export function toStanding(member: ResolvedMember, credential: CredentialFields): Standing {
  const { user, workspace, role, ownRole, capabilities, policies } = member
  const session = { authenticated: true as const, ...credential, user, workspace, role, ...ownRole && { ownRole }, capabilities }
  return frozenCopy({ session, policies })
}

const RETRY_AFTER_MS = 60_000

/** Those under way, and those that failed: a store that takes no writes must not slow each request. */
const writes = new LRUCache<string, Promise<unknown>>({ max: 10_000, ttl: RETRY_AFTER_MS })

/** Tells the store if this session changes what it knows of the user. Undefined, with no waiting, if not. Never rejects. */
export function noteSecondFactor(session: AuthenticatedSession, knownSinceMs: number | undefined): Promise<unknown> | undefined {
  const { user: { id: userId }, hasSecondFactor = false, authenticatedAt } = session
  const sighting = { hasSecondFactor, authenticatedAtMs: authenticatedAt === undefined ? undefined : Date.parse(authenticatedAt) }
  if (!changesSecondFactor(knownSinceMs, sighting, Date.now())) return undefined

  const key = `${userId} ${hasSecondFactor}`
  const running = writes.get(key)
  if (running) return running

  const write = useWorkspaceStore()
    .then(store => store.recordSecondFactor?.({ userId, ...sighting }))
    .then(() => writes.delete(key), reportError)
  writes.set(key, write)
  return write
}

/** Someone whom the provider vouches for, and who has no user. */
export interface NewcomerAtDoor {
  reason: Newcomer['reason']
  identity: AccountKey & Profile
}

/** Ask it after the request's session has been resolved, and found anonymous. */
export function findNewcomer(event: H3Event): NewcomerAtDoor | undefined {
  return event.context.gatehouse?.newcomer
}

/** Whose guesses at links these are. */
export function guesserOf({ identity }: NewcomerAtDoor): string {
  return JSON.stringify([identity.provider, identity.providerUserId])
}
