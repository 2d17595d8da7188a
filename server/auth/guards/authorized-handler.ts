import { defineEventHandler, getQuery, getRouterParam } from 'h3'
import type { EventHandler, EventHandlerRequest, H3Event } from 'h3'
import type { RecordKind, RecordRow, RowOfKind } from '../../../shared/access/kinds'
import { askAbout } from '../../../shared/access/records'
import { err } from '../../../shared/errors'
import { parseInput } from '../../../shared/input'
import type { Actor } from '../../../shared/people'
import type { AuthenticatedSession, SessionContext } from '../../../shared/session'
import { WORKSPACE_PARAMETER } from '../../../shared/tab'
import { guardSocket } from '../connections/socket'
import { MAX_BODY_BYTES, readJsonBody, refuseDeclaredExcess } from '../http/body'
import { toHttpError } from '../http/http-error'
import { spendWrite } from '../http/write-limit'
import { requireRow } from '../records/decide'
import { findNewcomer } from '../session/membership'
import { resolveSessionContext } from '../session/resolve'
import { assertWellDeclared } from './declaration'
import type { RouteAccess, RouteDeclaration } from './declaration'
import { assertCan, assertCanOn, assertSignedIn, holdTo } from './require'
import { requireServiceKey } from './service-key'

interface Caller {
  session: AuthenticatedSession
  /** For the store's writes. */
  actor: Actor
}

export type RouteInput<Access extends RouteAccess, Body, Query, Params>
  = { body: Body, query: Query, params: Params } & (Access extends 'public' | 'service' ? unknown : Caller)

type RecordInput<Kind> = [Kind] extends [never] ? unknown : { record: RowOfKind<Kind> }

export type AuthorizedHandler<Result> = EventHandler<EventHandlerRequest, Promise<Result>> & { readonly declaration: RouteDeclaration }

/**
 * A route that states who may call it. The guard runs first, then validation, then `handle`.
 * Around a `defineWebSocketHandler` they run at the upgrade, and their results are in `peer.context`.
 */
export function defineAuthorizedHandler<
  Access extends RouteAccess,
  Result,
  Body = undefined,
  Query = undefined,
  Params = undefined,
  Kind extends RecordKind = never,
>(
  accessOrDeclaration: Access | RouteDeclaration<Access, Body, Query, Params, Kind>,
  handle: (event: H3Event, input: RouteInput<Access, Body, Query, Params> & RecordInput<Kind>) => Result | Promise<Result>,
): AuthorizedHandler<Result> {
  assertWellDeclared(accessOrDeclaration, handle)
  const declaration: RouteDeclaration = typeof accessOrDeclaration === 'string' ? { access: accessOrDeclaration } : accessOrDeclaration

  const handler = defineEventHandler(async (event): Promise<Result> => {
    try {
      const isAtDoor = declaration.forNewcomer && !(await resolveSessionContext(event)).authenticated
      const newcomer = isAtDoor ? findNewcomer(event) : undefined
      const input = await admit(event, declaration, newcomer !== undefined)
      if (newcomer) return await declaration.forNewcomer!(event, { newcomer, body: input.body, query: input.query }) as Result
      return await handle(event, input as RouteInput<Access, Body, Query, Params> & RecordInput<Kind>)
    }
    catch (error) {
      throw toHttpError(event, error)
    }
  })
  // An upgrade never reaches the handler, and h3 accepts one for any route that has no hooks to refuse it.
  handler.__websocket__ = guardSocket((handle as EventHandler).__websocket__, event => admit(event, declaration, false))
  return Object.assign(handler, { declaration })
}

type Input = Partial<Caller> & { record?: RecordRow } & RouteInput<'public', unknown, unknown, unknown>

async function admit(event: H3Event, declaration: RouteDeclaration, isNewcomer: boolean): Promise<Input> {
  const { access, apiKeys = access !== 'signed-in', writeLimit, maxBodyBytes = MAX_BODY_BYTES } = declaration
  refuseDeclaredExcess(event, maxBodyBytes)
  let session: AuthenticatedSession | undefined
  let record: RecordRow | undefined
  if (access === 'service') {
    requireServiceKey(event)
  }
  else if (access !== 'public' && !isNewcomer) {
    session = assertSignedIn(event, await resolveSessionContext(event), apiKeys)
    const resource = access !== 'signed-in' && declaration.resource ? await declaration.resource(event, session) : undefined
    const judge = async (_event: H3Event, current: SessionContext): Promise<AuthenticatedSession> => {
      const caller = assertSignedIn(event, current, apiKeys)
      if (access === 'signed-in') return caller
      if (!declaration.record) return resource ? assertCanOn(event, caller, access, resource) : assertCan(event, caller, access)
      record = await loadRecord(event, caller, declaration.record, declaration.params)
      return assertCan(event, caller, access, askAbout(declaration.record.kind, record))
    }
    holdTo(event, await judge(event, session), judge)
  }

  const params = declaration.params && parseInput(declaration.params, event.context.params)
  const query = declaration.query && parseInput(declaration.query, readOwnQuery(event))
  const body = declaration.body && parseInput(declaration.body, await readJsonBody(event, maxBodyBytes))
  const actor = session && { userId: session.user.id, keyId: session.apiKey?.id }
  if (actor && writeLimit) await spendWrite(writeLimit, actor)
  return { session, actor, record, params, query, body }
}

function loadRecord(
  event: H3Event,
  session: AuthenticatedSession,
  { kind, param }: { kind: string, param: string },
  params: RouteDeclaration['params'],
): Promise<RecordRow> {
  // The app's `load` must never see an id that the route would refuse.
  if (params) parseInput(params, event.context.params)
  const id = getRouterParam(event, param, { decode: true })
  if (id === undefined) throw err('ERR_SETTINGS', `The "record" of this route names the parameter "${param}", which its path lacks.`)
  return requireRow(session, kind, id)
}

/** Without the parameter that a tab adds, which a strict schema would refuse. */
function readOwnQuery(event: H3Event): object {
  const { [WORKSPACE_PARAMETER]: _, ...query } = getQuery(event)
  return query
}
