import { randomUUID } from 'node:crypto'
import { testAuthProvider } from 'nuxt-gatehouse/testing'
import type { CredentialHeaders } from 'nuxt-gatehouse/testing'
import { vi } from 'vitest'
import { createAccountsProvider } from './provider'

const sessions = new Map<string, object>()
let isDown = false

vi.stubGlobal('fetch', async (url: string, init: RequestInit) => {
  const session = sessions.get(new Request(url, init).headers.get('authorization') ?? '')
  return isDown ? new Response(null, { status: 503 }) : Response.json(session ?? {}, { status: session ? 200 : 401 })
})

function signIn(lifeMs: number): CredentialHeaders {
  const [token, userId] = [randomUUID(), randomUUID()]
  sessions.set(`Bearer ${token}`, { userId, email: `${userId}@example.test`, expiresAt: new Date(Date.now() + lifeMs) })
  return { cookie: `sid=${token}` }
}

testAuthProvider({
  create: () => createAccountsProvider('https://accounts.example.test/session'),
  signIn: () => signIn(3_600_000),
  expired: () => signIn(-1),
  signOut: (_provider, { cookie = '' }) => sessions.delete(cookie.replace('sid=', 'Bearer ')),
  outage() {
    isDown = true
    return { headers: signIn(3_600_000), end: () => isDown = false }
  },
})
