// Calls that the manual shows without the route or plugin around them.
import type { H3Event } from 'h3'
import { matchesCondition } from 'nuxt-gatehouse/server'
import type { AuthenticatedSession, AuthWorkspaceStore } from 'nuxt-gatehouse/server'
import { testWorkspaceStore } from 'nuxt-gatehouse/testing'
import { db, threads } from './db'
import { createMemoryPort } from './memory-port'
import { noteOperations } from './notes'

export async function guard(event: H3Event): Promise<unknown> {
  // #region guards
  const { authenticated } = await resolveSessionContext(event) // never refuses a stranger
  const { user } = await requireSession(event) // or 401
  const session = await requireCan(event, 'workspace.write') // or 401 or 403
  const mayInvite = can(session, 'users.manage').allowed
  // #endregion
  return { authenticated, user, mayInvite }
}

export function listen(sendToTracker: (report: object) => void, startTrial: (workspaceId: string) => Promise<void>): void {
  // #region events
  useHooks().addAction('auth.workspace:action:created', ({ workspaceId }) => startTrial(workspaceId).catch(reportError))
  addErrorReporter(({ code, message, tags }) => sendToTracker({ code, message, tags }))
  // #endregion
}

export function refuse(): never {
  // #region error
  throw err('ERR_LIMIT', 'Your plan allows 10 projects.', { tags: { max: 10 } }) // 409, with data: { code, max }
  // #endregion
}

export async function createPrivate(event: H3Event, session: AuthenticatedSession, id: string, title: string): Promise<void> {
  // #region share
  await db.insert(threads).values({ id, title, workspaceId: session.workspace.id, authorId: session.user.id, restricted: true })
  await shareWithCreator(event, { kind: 'thread', id }, 'manager')
  // #endregion
}

export function match(): void {
  // #region match
  matchesCondition({ status: { $ne: 'locked' } }, { id: 'd4', status: null }) // true
  // #endregion
}

export async function callReports(event: H3Event): Promise<void> {
  // #region token
  const token = await useAuthTokenBroker(event).getProviderToken({ providerId: 'reports' })
  if (token) await fetch('https://reports.example.com/daily', { headers: { authorization: `Bearer ${token}` } })
  // #endregion
}

export async function mail(to: string, url: string): Promise<void> {
  // #region mail
  const notifier = await useNotifier()
  await notifier.send({ to, subject: 'Your report', text: 'It is ready.', action: { label: 'Open it', url } })
  // #endregion
}

export async function offboard(deletedUserId: string): Promise<void> {
  // #region end-account
  await endAccount({ provider: 'oidc', providerUserId: deletedUserId })
  // #endregion
}

export function maintain(deleteOldExports: (limit: number) => Promise<number>): void {
  // #region maintenance
  // In a Nitro plugin:
  registerMaintenanceJob('old-exports', async () => ({ isDone: await deleteOldExports(500) < 500 }))
  // In a route that gives the job new work:
  requestMaintenance('old-exports')
  // #endregion
}

export async function addNote(session: AuthenticatedSession): Promise<void> {
  // #region operations
  const { addNote } = await useOperations(noteOperations)
  await addNote({ actor: { userId: session.user.id, keyId: session.apiKey?.id }, workspaceId: session.workspace.id, text: 'Buy milk' })
  // #endregion
}

export function addPort(): void {
  // #region port
  registerStorePort({ id: 'memory', create: createMemoryPort })
  // #endregion
}

export function addStore(store: AuthWorkspaceStore): void {
  // #region store
  // In a Nitro plugin:
  registerWorkspaceStore({ id: 'legacy', create: () => store })
  // In a test, on a store that has no administrator:
  testWorkspaceStore(() => store)
  // #endregion
}

export function addGitLab(clientId: string, clientSecret: string): void {
  // #region social
  registerSocialProvider({ id: 'gitlab', label: 'GitLab', options: { clientId, clientSecret } })
  // #endregion
}
