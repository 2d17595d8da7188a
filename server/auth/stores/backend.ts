import { runMutation } from '../../../domain/operation-set'
import type { BoundOperations, Committed, OperationSet } from '../../../domain/operation-set'
import type { StorePort } from '../../../domain/port'
import { checkFormat } from '../../../domain/schema'
import { authError, err, isGatehouseError } from '../../../shared/errors'
import { publishAction } from '../../../shared/hooks'
import { inEnglish } from '../../../shared/messages/english'
import { noteChanges, noteUnknownChanges } from '../cache/change-clock'
import { finishInBackground } from '../hosting/background'
import { timeStoreCall } from '../upkeep/metrics'

/** Runs the operations of one set, each in a transaction. */
export interface Backend {
  query: (operation: string, input: unknown) => Promise<unknown>
  mutate: (operation: string, input: unknown) => Promise<Committed>
}

export async function openPortBackend(port: StorePort, { name, version, tables, queries, mutations }: OperationSet): Promise<Backend> {
  if (!tables) {
    throw err('ERR_UNSUPPORTED', `This store needs the tables of ${name}. Declare them with declareTable, and list them in the set.`)
  }
  checkFormat({ name, version, tables })
  await port.prepare({ name, version, tables })
  return {
    query: (operation, input) => port.read(db => queries[operation]!(db, input as never)),
    mutate: (operation, input) => port.write(db => runMutation(mutations[operation]!, db, input)),
  }
}

export function bindOperations<Set extends OperationSet>(set: Set, backend: Backend): BoundOperations<Set> {
  const methods: Record<string, (input: unknown) => Promise<unknown>> = {}
  for (const name of Object.keys(set.queries)) {
    methods[name] = input => timeStoreCall(set.name, name, () => backend.query(name, input)).catch(rethrowAsOutage)
  }
  for (const name of Object.keys(set.mutations)) {
    methods[name] = async (input) => {
      const write = timeStoreCall(set.name, name, () => backend.mutate(name, input))
      const { result, actions, subjects } = await write.catch((error: unknown) => {
        // A write that gave no answer may have been applied all the same.
        if (!isGatehouseError(error)) noteUnknownChanges()
        return rethrowAsOutage(error)
      })
      noteChanges(subjects)
      await finishInBackground(Promise.all(actions.map(publishAction)))
      return result
    }
  }
  return methods as BoundOperations<Set>
}

/** A broken rule keeps its code. Anything else means that the store gave no answer. */
export function rethrowAsOutage(cause: unknown): never {
  throw isGatehouseError(cause) ? cause : authError('store', inEnglish('outage.store'), cause)
}
