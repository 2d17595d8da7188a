import { randomBytes } from 'node:crypto'
import { mkdtempSync, rmSync } from 'node:fs'
import { IncomingMessage, ServerResponse } from 'node:http'
import { Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { drizzle } from 'drizzle-orm/sqlite-proxy'
import { createEvent } from 'h3'
import { startStoreFeed } from '../../server/auth/cache/store-feed'
import { registerAuthProvider } from '../../server/auth/providers/selected'
import { useWorkspaceStore } from '../../server/auth/stores/selected'
import { installAccess } from '../../shared/access'
import { WORKSPACE_HEADER } from '../../shared/session'

const roles = { reader: ['workspace.read'], writer: ['workspace.read', 'workspace.write'] }
const socket = new Socket()

/** The server's own code in this process: a SQLite store with its feed and caches. Only the provider is a stand-in. */
export async function startSite() {
  const directory = mkdtempSync(join(tmpdir(), 'gatehouse-records-'))
  Object.assign(process.env, {
    NUXT_PUBLIC_SITE_URL: 'http://localhost:3000',
    NUXT_APP_SECRET: randomBytes(32).toString('hex'),
    NUXT_AUTH_PROVIDER: 'named',
    NUXT_AUTH_STORE: 'sqlite',
    NUXT_AUTH_SQLITE_PATH: join(directory, 'store.sqlite'),
    NUXT_AUTH_CACHE: 'true',
  })
  installAccess({ roles: { guest: [] }, resources: { project: { roles }, doc: { roles, parents: { project: 'projectId' } } } })
  registerAuthProvider({ id: 'named', create: () => ({ name: 'named', getSession: event => event.context.identity }) })
  const store = await useWorkspaceStore()
  await startStoreFeed()
  return { store, close: () => rmSync(directory, { recursive: true, force: true }) }
}

/** A new request by a person from `signUp`. */
export function requestBy({ account, email }, workspaceId) {
  const request = Object.assign(new IncomingMessage(socket), { method: 'GET', url: '/api/docs', headers: { [WORKSPACE_HEADER]: workspaceId } })
  const event = createEvent(request, new ServerResponse(request))
  const user = { id: account.providerUserId, email, emailVerified: true }
  event.context.identity = { provider: account.provider, user, transport: 'bearer', expiresAt: new Date('2100-01-01') }
  return event
}

/** Drizzle 0.45 has no driver for `node:sqlite`. Statements are kept by their text. */
export function drizzleOnSqlite(database) {
  const statements = new Map()
  return drizzle(async (sql, params) => {
    if (!statements.has(sql)) statements.set(sql, database.prepare(sql, { returnArrays: true }))
    return { rows: statements.get(sql).all(...params) }
  })
}
