import { internalMutationGeneric, internalQueryGeneric } from 'convex/server'
import type { RegisteredMutation, RegisteredQuery } from 'convex/server'
import { ConvexError, v } from 'convex/values'
import { runMutation } from '../../domain/operation-set'
import type { Committed, OperationSet } from '../../domain/operation-set'
import { findFirst } from '../../domain/port'
import type { Reader } from '../../domain/port'
import { checkFormat } from '../../domain/schema'
import { authError, isGatehouseError } from '../../shared/errors'
import { DESCRIBE_SET, describeSet, READ_DOCUMENTS, readDocuments } from './export'
import type { DocumentRequest } from './export'
import { READ_FEED, readFeed } from './feed'
import { convexReader, convexWriter } from './port'
import { formats } from './tables'

export type OperationCall = { version: number, operation: string, input?: unknown }

export interface OperationFunctions {
  read: RegisteredQuery<'internal', OperationCall, Promise<unknown>>
  write: RegisteredMutation<'internal', OperationCall, Promise<Committed>>
}

const args = { version: v.number(), operation: v.string(), input: v.optional(v.any()) }

/** Two **internal** functions that run a set's operations. They trust their input, so only the deploy key may reach them. */
export function defineOperationFunctions(set: OperationSet): OperationFunctions {
  checkFormat({ tables: [], ...set })
  return {
    read: internalQueryGeneric({
      args,
      handler: (ctx, call: OperationCall) => keepingErrorCodes(async () => {
        const db = convexReader(ctx.db)
        await readFormat(db, set)
        if (call.operation === DESCRIBE_SET) return describeSet(set)
        if (call.operation === READ_DOCUMENTS) return readDocuments(ctx.db, set, call.input as DocumentRequest)
        if (call.operation === READ_FEED) return readFeed(ctx.db, call.input as string | null)
        return findOperation(set, set.queries, call)(db, call.input as never)
      }),
    }),
    write: internalMutationGeneric({
      args,
      handler: (ctx, call: OperationCall) => keepingErrorCodes(async () => {
        const db = convexWriter(ctx.db)
        // Written once for each version, so it is no point of contention.
        const format = await readFormat(db, set)
        if (!format) await db.insert(formats, { name: set.name, version: set.version })
        else if (format.version < set.version) await db.patch(formats, format.id, { version: set.version })
        return runMutation(findOperation(set, set.mutations, call), db, call.input, { keepsLatestChangeOnly: true })
      }),
    }),
  }
}

async function readFormat(db: Reader, set: OperationSet): Promise<{ id: string, version: number } | null> {
  const format = await findFirst(db, formats.index.by_name, set.name)
  if (format && format.version > set.version) {
    throw authError('store', `The ${set.name} data in Convex has format ${format.version}, and these functions know only ${set.version}. `
      + 'Deploy the newer release.')
  }
  return format
}

function findOperation<Operation>(set: OperationSet, operations: Readonly<Record<string, Operation>>, call: OperationCall): Operation {
  const [, operation] = Object.entries(operations).find(([name]) => name === call.operation) ?? []
  if (!operation || call.version > set.version) {
    throw authError('store', 'The Convex functions are older than this server. Run `npx convex deploy`.')
  }
  return operation
}

/** Production deployments hide every error except the data of a `ConvexError`. */
export async function keepingErrorCodes<Result>(run: () => Promise<Result>): Promise<Result> {
  try {
    return await run()
  }
  catch (error) {
    throw isGatehouseError(error) ? new ConvexError({ code: error.code, message: error.message, tags: { ...error.tags } }) : error
  }
}
