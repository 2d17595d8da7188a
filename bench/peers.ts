import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { getMigrations } from 'better-auth/db/migration'
import { startClerkStandIn } from '../tests/stand-ins/clerk'
import { betterAuthOptions } from './apps/better-auth/server/options'
import { emailOf, idOf, seedBetterAuthUser, USERS } from './people'
import { startApp, stopLater } from './servers'

export const numbers = count => Array.from({ length: count }, (_, number) => number)

export async function baseline() {
  const visitors = numbers(USERS).map(number => ({ workspaceId: idOf('workspace', number), header: ['accept', '*/*'] }))
  return { name: 'An empty Nuxt app', server: await startApp('baseline'), visitors }
}

export async function startClerk() {
  const clerk = await startClerkStandIn()
  stopLater(clerk.close)
  const exp = Math.floor(Date.now() / 1000) + 7200
  function headerFor(number, azp) {
    const token = clerk.mintToken(clerk.addUser(), { azp, exp, email: emailOf(number), email_verified: true })
    return ['cookie', clerk.cookieFor(token)]
  }
  return { env: clerk.env, headerFor }
}

export async function stockClerk() {
  const clerk = await startClerk()
  const server = await startApp('stock-clerk', clerk.env)
  const visitors = numbers(USERS).map(number => ({ workspaceId: idOf('workspace', number), header: clerk.headerFor(number, server.url) }))
  return { name: 'Stock `clerkMiddleware()`, identity only', server, visitors }
}

export async function betterAuthPeer() {
  const directory = mkdtempSync(join(tmpdir(), 'gatehouse-bench-'))
  stopLater(() => rmSync(directory, { recursive: true }))
  const env = { PEER_DATABASE: join(directory, 'peer.sqlite'), NUXT_APP_SECRET: idOf('secret', 0) }
  const options = betterAuthOptions(env.PEER_DATABASE, env.NUXT_APP_SECRET)
  await (await getMigrations(options)).runMigrations()

  const { database } = options
  database.exec('BEGIN')
  const visitors = numbers(USERS).map((number) => {
    const [workspaceId, now] = [idOf('workspace', number), new Date().toISOString()]
    const header = seedBetterAuthUser(database, { secret: env.NUXT_APP_SECRET, cookiePrefix: 'better-auth' }, number)
    database.prepare('INSERT INTO organization (id, name, slug, createdAt) VALUES (?, ?, ?, ?)')
      .run(workspaceId, 'My workspace', workspaceId, now)
    database.prepare('INSERT INTO member (id, organizationId, userId, role, createdAt) VALUES (?, ?, ?, ?, ?)')
      .run(idOf('member', number), workspaceId, idOf('sub', number), 'owner', now)
    return { workspaceId, header }
  })
  database.exec('COMMIT')
  database.close()
  return { name: 'Better Auth `hasPermission`, SQLite', server: await startApp('better-auth', env), visitors }
}
