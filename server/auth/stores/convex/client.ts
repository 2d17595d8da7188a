import { ConvexHttpClient } from 'convex/browser'
import type { FunctionArgs, FunctionReference, FunctionReturnType, UserIdentityAttributes } from 'convex/server'
import { err } from '../../../../shared/errors'
import type { GatehouseError } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'

type Reference<Kind extends 'query' | 'mutation' | 'action'> = FunctionReference<Kind, 'public' | 'internal'>
type Call<Kind extends 'query' | 'mutation' | 'action'>
  = <Fn extends Reference<Kind>>(reference: Fn, args: FunctionArgs<Fn>) => Promise<FunctionReturnType<Fn>>

export interface ConvexAdminClient {
  query: Call<'query'>
  mutation: Call<'mutation'>
  action: Call<'action'>
  /**
   * A client whose functions see `identity` in `ctx.auth`. It still holds the key, so **it reaches internal functions too**:
   * never let a user choose which function it calls. The key needs `deployment:functions:actAsUser`.
   */
  actingAs: (identity: UserIdentityAttributes & { issuer: string, subject: string }) => ConvexAdminClient
}

export interface ConvexConnection {
  url: string
  deployKey: string
  timeoutMs?: number
}

/** What `ConvexHttpClient` does at run time; its types leave out admin auth and internal functions. */
interface UntypedAdminClient {
  setAdminAuth: (key: string, actingAs?: UserIdentityAttributes) => void
  query: Call<'query'>
  mutation: <Fn extends Reference<'mutation'>>(
    reference: Fn,
    args: FunctionArgs<Fn>,
    options: { skipQueue: true },
  ) => Promise<FunctionReturnType<Fn>>
  action: Call<'action'>
}

/** For a call and its retries together. */
const DEFAULT_TIMEOUT_MS = 3500
/** Each is the longest wait before one more attempt. */
const RETRY_WAITS_MS = [50, 150, 450]
const MAX_REASON_LENGTH = 300

/** Each identity gets a client of its own: on a shared one, a pending call would go out under the next caller's. */
export function createConvexAdminClient(connection: ConvexConnection, identity?: UserIdentityAttributes): ConvexAdminClient {
  const client = new ConvexHttpClient(connection.url, {
    skipConvexDeploymentUrlCheck: true,
    logger: false,
    fetch: (input, init) => send(connection, input, init),
  }) as unknown as UntypedAdminClient
  client.setAdminAuth(connection.deployKey, identity)

  return {
    query: (reference, args) => client.query(reference, args),
    // Without `skipQueue`, every user's writes would wait in one line.
    mutation: (reference, args) => client.mutation(reference, args, { skipQueue: true }),
    action: (reference, args) => client.action(reference, args),
    actingAs: other => createConvexAdminClient(connection, other),
  }
}

/**
 * Tries again only where Convex says that it applied nothing: a write whose answer was lost may have been applied.
 * For the same reason it throws our own error only then, and so the caches are kept.
 */
async function send(connection: ConvexConnection, input: RequestInfo | URL, init: RequestInit | undefined): Promise<Response> {
  const signal = AbortSignal.timeout(connection.timeoutMs ?? DEFAULT_TIMEOUT_MS)
  for (let attempt = 0; ; attempt++) {
    const response = await fetch(input, { ...init, signal })
    const { status } = response
    if (![401, 403, 429, 503].includes(status)) return response

    const { code, reason } = await readRefusal(response, connection.deployKey)
    if (status === 401 || status === 403) {
      const advice = status === 403 && reason ? `Convex says: ${reason}` : 'Check CONVEX_DEPLOY_KEY and CONVEX_URL.'
      throw refusalError(status, `Convex refused the deploy key. ${advice}`)
    }
    // Any other 503 may come from a proxy that gave up waiting.
    if (status === 503 && code !== 'OptimisticConcurrencyControlFailure') throw new Error(`Convex answered 503. ${reason}`)

    const waitMs = RETRY_WAITS_MS[attempt]
    if (waitMs !== undefined) await new Promise(resolve => setTimeout(resolve, waitMs * (0.5 + Math.random() / 2)))
    if (waitMs === undefined || signal.aborted) {
      throw refusalError(status, inEnglish('outage.storeBusy'), new Error(reason))
    }
  }
}

async function readRefusal(response: Response, deployKey: string): Promise<{ code: unknown, reason: string }> {
  const body: { code?: unknown, message?: unknown } | null = await response.json().catch(() => null)
  const message = typeof body?.message === 'string' ? body.message : ''
  return { code: body?.code, reason: message.replaceAll(deployKey, '[the key]').replace(/\p{Cc}+/gu, ' ').slice(0, MAX_REASON_LENGTH) }
}

function refusalError(status: number, message: string, cause?: Error): GatehouseError {
  return err('ERR_AUTH', message, { tags: { domain: 'auth', stage: 'store', status }, cause })
}
