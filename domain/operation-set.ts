import type { Action } from '../shared/hooks'
import { recordChange, trackSubjects } from './changes'
import type { Reader, TableShape, Transaction, Writer } from './port'

export type Query = (db: Reader, input: never) => Promise<unknown>
export type Mutation = (db: Writer, input: never) => Promise<unknown>

/** Rules written once over the port, which any backend can run. Inputs and results are plain JSON. */
export interface OperationSet {
  /** Names the set's data format, and its file in `convex/`. */
  readonly name: string
  /** Raised whenever its tables or operations change. */
  readonly version: number
  /** From `declareTable`. Each store makes and migrates its own form of them. */
  readonly tables?: readonly TableShape[]
  readonly queries: Readonly<Record<string, Query>>
  readonly mutations: Readonly<Record<string, Mutation>>
}

export interface Committed {
  result: unknown
  actions: Action[]
  /** The users and workspaces whose cached sessions it has outdated. */
  subjects: string[]
}

type Bound<Operations> = {
  [Name in keyof Operations]: Operations[Name] extends (db: never, ...input: infer Input) => infer Result
    ? (...input: Input) => Result
    : never
}

/** A set's operations as methods, each running in a transaction of its own. */
export type BoundOperations<Set extends OperationSet> = Bound<Set['queries']> & Bound<Set['mutations']>

export async function runMutation(
  mutation: Mutation,
  db: Transaction,
  input: unknown,
  { keepsLatestChangeOnly = false } = {},
): Promise<Committed> {
  const actions: Action[] = []
  const nowMs = Date.now()
  const tracked = trackSubjects(db)
  const result = await mutation({ ...tracked.db, nowMs, emit: action => void actions.push(action) }, input as never)
  const subjects = tracked.listSubjects()
  if (subjects.length > 0) await recordChange(db, subjects, nowMs, keepsLatestChangeOnly)
  return { result, actions, subjects }
}
