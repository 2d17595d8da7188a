import { AsyncLocalStorage } from 'node:async_hooks'
import { convexTest } from 'convex-test'
import { makeFunctionReference } from 'convex/server'
import { convexToJson, jsonToConvex } from 'convex/values'
import { createIsolate } from './runtime'

const RESTORE_BATCH_SIZE = 2000
const identities = new AsyncLocalStorage()

/** `convex-test` answers the pushed code's system calls, but for those in which it differs from the backend. */
const syscalls = {
  syscall: (name, json) => globalThis.Convex.syscall(name, json),
  async asyncSyscall(name, json) {
    if (name === '1.0/getUserIdentity') return JSON.stringify(identities.getStore() ?? null)
    if (name !== '1.0/queryPage') return globalThis.Convex.asyncSyscall(name, json)

    // The backend stops reading when a page is full, so it gives a cursor whether or not a row follows.
    const request = JSON.parse(json)
    const page = await globalThis.Convex.asyncSyscall(name, JSON.stringify({ ...request, maximumRowsRead: request.pageSize }))
    return JSON.stringify({ ...JSON.parse(page), pageStatus: null, splitCursor: null })
  },
}

/**
 * Runs an analyzed push over `convex-test`'s database, behind the visibility rules and error redaction of a production
 * backend. Rejects if one of `documents`, which are by table, does not fit the push's schema.
 */
export async function createDeployment(push, { variables, documents, evaluatesAfresh }) {
  const newIsolate = () => createIsolate(push.modules, { syscalls, readVariable: name => variables[name] })
  const keptIsolate = newIsolate()
  const visibilities = new Map()
  // By this name `convex-test` finds the root of the functions.
  const modules = { './_generated/api.js': async () => ({}) }

  for (const [path, { functions }] of Object.entries(push.functions)) {
    const exported = {}
    for (const { name, udfType, visibility, args, returns } of functions) {
      visibilities.set(`${path.replace(/\.js$/, '')}:${name}`, visibility.kind)
      exported[name] = {
        [`is${udfType}`]: true,
        exportArgs: () => args,
        exportReturns: () => returns,
        async _handler(_ctx, input) {
          const load = evaluatesAfresh ? newIsolate() : keptIsolate
          return jsonToConvex(JSON.parse(await load(path)[name][`invoke${udfType}`](JSON.stringify([convexToJson(input)]))))
        },
      }
    }
    modules[`./${path}`] = async () => exported
  }

  const tables = Object.fromEntries(push.schema.tables.map(table => [table.tableName, { export: () => table }]))
  const backend = convexTest({ schema: { ...push.schema, tables }, modules, transactionLimits: true })
  await restore(backend, documents)

  async function call(kind, path, args, caller) {
    const visibility = visibilities.get(path)
    // An admin reaches internal functions, also while acting as a user.
    if (visibility !== 'public' && !(visibility === 'internal' && caller.isAdmin)) {
      return { status: 'error', errorMessage: `Could not find public function for '${path}'.` }
    }
    try {
      const value = await identities.run(caller.identity, () => backend[kind](makeFunctionReference(path), jsonToConvex(args)))
      return { status: 'success', value: convexToJson(value ?? null) }
    }
    catch (error) {
      if (error[Symbol.for('ConvexError')]) return { status: 'error', errorMessage: 'Server Error', errorData: readErrorData(error) }
      console.error(`The Convex function ${path} failed:`, error)
      return { status: 'error', errorMessage: 'Server Error' }
    }
  }

  return { push, backend, call, isInternal: path => visibilities.get(path) === 'internal', tableNames: Object.keys({ ...documents, ...tables }) }
}

/** The pushed code has made JSON of it, and `convex-test` has done so once more and undone one. */
function readErrorData({ data }) {
  return JSON.parse(data)
}

/** `convex-test` numbers its ids from 10,000, so inserting in their order, and using up the gaps, gives each document its old id. */
async function restore(backend, documents) {
  const byNumber = new Map(Object.entries(documents).flatMap(([table, rows]) => rows.map(row => [Number.parseInt(row._id), { table, row }])))
  const end = [...byNumber.keys()].reduce((highest, number) => Math.max(highest, number + 1), 0)

  for (let start = 10_000; start < end; start += RESTORE_BATCH_SIZE) {
    await backend.run(async ({ db }) => {
      for (let number = start; number < Math.min(start + RESTORE_BATCH_SIZE, end); number++) {
        const { table, row: { _id, _creationTime, ...fields } } = byNumber.get(number) ?? { table: 'gaps', row: {} }
        const id = await db.insert(table, jsonToConvex(fields)).catch((error) => {
          throw Object.assign(new Error(`Document with ID "${_id}" in table "${table}" does not match the schema: ${error.message}`), { table })
        })
        if (!_id) await db.delete(id)
        else if (id !== _id) throw new Error(`The document ${_id} came back as ${id}.`)
      }
    })
  }
}
