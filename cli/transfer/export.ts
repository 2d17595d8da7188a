import { existsSync } from 'node:fs'
import { workspaceOperations } from '../../domain/operations'
import { identityPathBeside } from '../../server/auth/providers/local/settings'
import type { RawSettings } from '../../server/auth/settings/raw'
import { rethrowAsOutage } from '../../server/auth/stores/backend'
import { usageError } from '../command'
import { requireOwnDatabase, requireOwnSchema, requireSelectedStore, sqlitePathOf } from '../store'
import type { Source } from './databases'
import { checkContents, createRowCheck, transferError } from './description'
import { writeExportFile } from './file'
import type { Counts } from './file'
import { countRows } from './progress'

export interface TransferRequest {
  rootDir: string
  env: RawSettings
  path: string
  show: (line: string) => void
}

export async function exportStore(request: TransferRequest, without: string[]): Promise<Counts> {
  const sources: Source[] = []
  try {
    for await (const source of openSources(request)) sources.push(source)
    checkOmissions(sources, without)
    const carried = sources.flatMap(source => source.tables.filter(({ name }) => !without.includes(name)).map(table => ({ source, table })))
    const contents = checkContents({ formats: sources.flatMap(({ formats }) => formats), tables: carried.map(({ table }) => table) })

    return await writeExportFile(request.path, contents, async (writer) => {
      const counts: Counts = {}
      for (const { source, table } of carried) {
        const checkRow = createRowCheck(table)
        const counter = countRows(table.name, request.show)
        writer.startTable(table.name)
        await source.readRows(table, (row) => {
          writer.addRow(checkRow(row))
          counter.add()
        })
        counts[table.name] = counter.finish()
      }
      request.show('Comparing with the store')
      for (const { source, table } of carried) {
        const stored = await source.recount(table)
        if (stored !== counts[table.name]) throw transferError(`${table.name} has ${stored} rows, and ${counts[table.name]} were read.`)
      }
      return counts
    })
  }
  finally {
    for (const source of sources) source.close()
  }
}

/** Each driver is loaded only if it is needed. */
async function* openSources({ rootDir, env }: TransferRequest): AsyncGenerator<Source> {
  const { id } = requireSelectedStore(env)
  if (id === 'postgres') {
    await requireOwnSchema(env).catch(rethrowAsOutage)
    yield (await import('./postgres-source')).openPostgresSource(env)
    return
  }
  const path = sqlitePathOf(rootDir, env)
  if (id === 'sqlite') {
    await requireOwnDatabase(path)
    yield (await import('./sqlite-source')).openSqliteSource(path, 'store')
  }
  else {
    yield (await import('./convex-source')).openConvexSource(env)
  }

  const identityPath = identityPathBeside(path)
  if (existsSync(identityPath)) yield (await import('./sqlite-source')).openSqliteSource(identityPath, 'identity')
  else if (env.NUXT_AUTH_PROVIDER?.toLowerCase() === 'local' && id === 'convex') {
    throw transferError(`The local provider's accounts are not at ${identityPath}. `
      + 'Run this where the server ran, or set NUXT_AUTH_SQLITE_PATH.')
  }
}

/** Nothing stays behind unless the operator has named it. */
function checkOmissions(sources: Source[], without: string[]): void {
  const obstacles = sources.flatMap(source => source.obstacles)
  const tables = sources.flatMap(source => source.tables)
  for (const name of without) {
    const isOurs = workspaceOperations.tables.some(table => table.name === name)
      || tables.some(table => table.name === name && table.part === 'identity')
    if (isOurs) throw usageError(`${name} is one of Gatehouse's own tables, and cannot be left out.`)
    const isKnown = [...tables, ...obstacles].some(each => each.name === name)
    if (!isKnown) throw usageError(`--without names ${name}, which the store does not have.`)
  }
  const remaining = obstacles.filter(({ name }) => !without.includes(name))
  if (remaining.length === 0) return
  const reasons = remaining.map(({ name, reason }) => `${name} ${reason}`).join('; ')
  const names = [...new Set(remaining.map(({ name }) => name))].join(',')
  throw transferError(`Nothing was exported, as this cannot be carried: ${reasons}. `
    + `Change that, or leave it behind with --without ${names}.`)
}
