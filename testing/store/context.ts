import { randomUUID } from 'node:crypto'
import type { Role, WorkspacePermission } from '../../shared/access/roles'
import type { AuditEntry } from '../../shared/audit'
import type { Page } from '../../shared/page'
import type { AccountKey, Actor, Profile } from '../../shared/people'
import type { Resolution } from '../../shared/resolution'
import type { AuthWorkspaceStore } from '../../shared/store'

export type GetStore = () => AuthWorkspaceStore

export interface Person {
  account: AccountKey
  actor: Actor
  userId: string
  email: string
  /** Their own, default workspace. */
  workspaceId: string
}

/** Unique each time, so that the suite can run against a store that is not empty. */
export function newAccount(): AccountKey {
  return { provider: 'conformance', providerUserId: randomUUID() }
}

export function resolved(resolution: Resolution | null): Extract<Resolution, { status: 'resolved' }> {
  if (resolution?.status !== 'resolved') throw new Error(`Expected a resolved session, got ${resolution?.status ?? 'null'}.`)
  return resolution
}

export async function signUp(store: AuthWorkspaceStore, profile: Profile = {}): Promise<Person> {
  const account = newAccount()
  const email = profile.email ?? `${account.providerUserId}@example.test`
  const { user, workspace } = resolved(await store.provision({ ...account, email, emailVerified: true, ...profile }))
  return { account, actor: { userId: user.id }, userId: user.id, email, workspaceId: workspace.id }
}

export const DAY_MS = 24 * 60 * 60 * 1000

export interface SentInvitation {
  id: string
  tokenHash: string
}

export async function invite(
  store: AuthWorkspaceStore,
  sender: Person,
  workspaceId: string,
  terms: { role?: Role, email?: string, lifeMs?: number } = {},
): Promise<SentInvitation> {
  const tokenHash = randomUUID()
  const { id } = await store.createInvitation({
    actor: sender.actor,
    workspaceId,
    tokenHash,
    role: 'viewer',
    email: null,
    lifeMs: DAY_MS,
    ...terms,
  })
  return { id, tokenHash }
}

/** A new person, who has joined the owner's own workspace. */
export async function addMember(store: AuthWorkspaceStore, owner: Person, role: Role): Promise<Person> {
  return join(store, owner, await signUp(store), role)
}

export async function join(store: AuthWorkspaceStore, owner: Person, person: Person, role: Role): Promise<Person> {
  const { tokenHash } = await invite(store, owner, owner.workspaceId, { role })
  await store.acceptInvitation({ account: person.account, tokenHash })
  return person
}

/** The person as they act through a new key of theirs. */
export async function withKey(
  store: AuthWorkspaceStore,
  person: Person,
  workspaceId: string,
  scopes: WorkspacePermission[],
): Promise<Person & { keyHash: string }> {
  const keyHash = randomUUID()
  const { id } = await store.createApiKey({ actor: person.actor, workspaceId, name: 'Job', scopes, keyHash, hint: 'hint', lifeMs: null })
  return { ...person, keyHash, actor: { userId: person.userId, keyId: id } }
}

/** A workspace's entries with such an action, oldest first. */
export async function readLog(store: AuthWorkspaceStore, workspaceId: string, actions: RegExp): Promise<AuditEntry[]> {
  const entries = await readAll(cursor => store.listAudit({ workspaceId, cursor }))
  return entries.filter(({ action }) => actions.test(action)).reverse()
}

/** `ok`, or the code of the refusal. */
export function outcomeOf(attempt: Promise<unknown>): Promise<string> {
  return attempt.then(() => 'ok', (error: { code?: string }) => error.code ?? String(error))
}

export async function readAll<Item>(readPage: (cursor: string | null) => Promise<Page<Item>>): Promise<Item[]> {
  const items: Item[] = []
  let cursor: string | null = null
  do {
    const page: Page<Item> = await readPage(cursor)
    items.push(...page.items)
    cursor = page.cursor
  } while (cursor !== null)
  return items
}
