import type { RecordKind } from '../../../shared/access/kinds'
import { scopeOf } from '../../../shared/access/request-scope'
import { OWN_DATA_PARTS, OWN_SHARING_PARTS } from '../../../shared/account'
import { err, unsupportedError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import type { Page } from '../../../shared/page'
import type { AuthenticatedSession } from '../../../shared/session'
import { findMemberSession } from '../guards/on-behalf'
import { createSharedLimit } from '../http/shared-limit'
import { useAuthProvider } from '../providers/selected'
import { decideNamed } from '../records/decide'
import type { Named } from '../records/decide'
import { useWorkspaceStore } from '../stores/selected'

export interface ExportRequest {
  userId: string
  /** Null for the first page. */
  cursor: string | null
  /** Whether this request could read that workspace, or that record of it, policies included. */
  mayRead: (workspaceId: string, record?: { kind: RecordKind, id: string }) => Promise<boolean>
}

/** Gives one page of an app's own data about a user, as plain JSON. */
export type UserExporter = (request: ExportRequest) => Promise<Page<unknown>>

const FORMAT = { format: 'gatehouse-account', version: 1 }

const exporters = new Map<string, UserExporter>()
const exportsMade = createSharedLimit(inEnglish('limit.exports'), { exportsByUser: { max: 10, windowMs: 60 * 60 * 1000 } })

/** Call it from a Nitro plugin. The items become the list `app.<name>` of each export. Returns a disposer. */
export function registerUserExporter(name: string, exporter: UserExporter): () => void {
  if (exporters.has(name)) throw err('ERR_INTERNAL', `There is a user exporter named "${name}" already.`)
  exporters.set(name, exporter)
  return () => void (exporters.get(name) === exporter && exporters.delete(name))
}

/** The text of one JSON document, a page at a time. */
export async function* exportAccount(session: AuthenticatedSession): AsyncGenerator<string> {
  const userId = session.user.id
  const store = await useWorkspaceStore()
  if (!store.listOwnData) throw unsupportedError('listOwnData')
  await exportsMade.spend({ exportsByUser: userId })
  const details = await store.getUser(userId)
  if (!details) throw err('ERR_UNAUTHENTICATED', inEnglish('denial.signIn'))

  const { workspaces, ...user } = details
  const signIn = await (await useAuthProvider())?.exportAccount?.(session.providerUserId)
  const head = JSON.stringify({ ...FORMAT, exportedAt: new Date().toISOString(), user, signIn, workspaces }, null, 2)
  yield head.slice(0, -'\n}'.length)
  for (const part of [...OWN_DATA_PARTS, ...store.listShares ? OWN_SHARING_PARTS : []]) {
    yield `,\n  "${part}": `
    yield* writeList(cursor => store.listOwnData!({ actor: { userId }, part, cursor }))
  }

  const mayRead = createReadCheck(session)
  yield ',\n  "app": {'
  for (const [position, [name, exporter]] of [...exporters].entries()) {
    yield `${position > 0 ? ', ' : ''}${JSON.stringify(name)}: `
    yield* writeList(cursor => exporter({ userId, cursor, mayRead }))
  }
  yield '}\n}\n'
}

async function* writeList(readPage: (cursor: string | null) => Promise<Page<unknown>>): AsyncGenerator<string> {
  let cursor: string | null = null
  let count = 0
  yield '['
  do {
    const page: Page<unknown> = await readPage(cursor)
    yield page.items.map(item => `${count++ > 0 ? ',' : ''}\n    ${JSON.stringify(item ?? null)}`).join('')
    cursor = page.cursor
  } while (cursor !== null)
  yield count > 0 ? '\n  ]' : ']'
}

/** An export must be no way around a removal, an ended share or a policy. */
function createReadCheck(session: AuthenticatedSession): ExportRequest['mayRead'] {
  const { request } = scopeOf(session).context
  const { authenticatedAt, hasSecondFactor } = session
  const ownSignIn = { authenticatedAt: authenticatedAt === undefined ? undefined : new Date(authenticatedAt), hasSecondFactor }
  const members = new Map<string, Promise<AuthenticatedSession | null>>()
  const answers = new Map<string, Promise<boolean>>()

  async function ask(workspaceId: string, record?: Named): Promise<boolean> {
    if (!members.has(workspaceId)) members.set(workspaceId, findMemberSession(session.user.id, workspaceId, request, ownSignIn))
    const member = await members.get(workspaceId)
    const [decision] = member ? await decideNamed(member, [{ permission: 'workspace.read', resource: record }]) : []
    return decision?.allowed === true
  }
  return (workspaceId, record) => {
    const question = JSON.stringify([workspaceId, record?.kind, record?.id])
    if (!answers.has(question)) answers.set(question, ask(workspaceId, record))
    return answers.get(question)!
  }
}
