import process from 'node:process'
import type { Role } from '../../shared/access/roles'
import type { ProviderAssurance } from '../../shared/assurance'
import { WORKSPACE_HEADER } from '../../shared/session'
import { checkRequest, makeProfile, reserveSeat } from '../seating'
import type { Person, PersonOptions } from '../seating'
import { startTestServer } from './server'
import type { TestServer } from './server'

export interface Answer<Body = unknown> {
  status: number
  headers: Headers
  /** Parsed if it is JSON, and otherwise text. */
  body: Body
}

type Read = <Body = unknown>(path: string) => Promise<Answer<Body>>
type Write = <Body = unknown>(path: string, json?: unknown) => Promise<Answer<Body>>

/** Calls the app's routes, in this process. */
export interface RouteCaller {
  get: Read
  post: Write
  put: Write
  patch: Write
  delete: Write
  /** For other headers, other bodies, and streams. */
  fetch: (path: string, init?: RequestInit) => Promise<Response>
}

let starting: Promise<TestServer> | undefined

/** One for each test file. Its code is imported up front, where the time does not count against a test's limit. */
function useServer(): Promise<TestServer> {
  return starting ??= startTestServer(process.cwd())
}

/** A new person with this role, whose calls run the app's real middleware, handlers, guards and policies on a store in memory. */
export async function signInAs(role: Role, options: PersonOptions & ProviderAssurance = {}): Promise<Person & RouteCaller> {
  const server = await useServer()
  checkRequest(role, options)
  const { name, email } = makeProfile(options)
  const seat = await reserveSeat(server.store, role, options)
  const { emailVerified = true, authenticatedAt, hasSecondFactor } = options
  const { account, headers } = await server.addAccount({ displayName: name, email, emailVerified }, { authenticatedAt, hasSecondFactor })
  const person = { userId: await seat.take(account), workspaceId: seat.workspaceId, role, name, email }
  return { ...person, ...createCaller({ ...headers, [WORKSPACE_HEADER]: seat.workspaceId }) }
}

/** Someone who is not signed in. */
export const stranger: RouteCaller = createCaller({})

function createCaller(ownHeaders: Record<string, string>): RouteCaller {
  async function fetch(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = new Headers(ownHeaders)
    new Headers(init.headers).forEach((value, name) => headers.set(name, value))
    return (await useServer()).fetch(path, { ...init, headers })
  }

  const send = (method: string): Write => async <Body>(path: string, json?: unknown) => {
    const content = json === undefined ? {} : { body: JSON.stringify(json), headers: { 'content-type': 'application/json' } }
    const response = await fetch(path, { method, ...content })
    const text = await response.text()
    const isJson = text !== '' && response.headers.get('content-type')?.includes('json')
    return { status: response.status, headers: response.headers, body: (isJson ? JSON.parse(text) : text) as Body }
  }
  return { get: send('GET'), post: send('POST'), put: send('PUT'), patch: send('PATCH'), delete: send('DELETE'), fetch }
}
