import { workspaceOperations } from '../../domain/operations'
import { blocks, users } from '../../domain/tables'
import { identityMigrations } from '../../server/auth/providers/local/migrations'
import { err } from '../../shared/errors'
import { requireSelectedStore, sqlitePathOf } from '../store'
import type { PresentTable, Target } from './databases'
import { columnsOf, createRowCheck, describeDeclared, IDENTITY_FORMAT, transferError, versionOf } from './description'
import type { Contents, Row, StoreTable, TableDescription } from './description'
import type { TransferRequest } from './export'
import { readExportFile } from './file'
import type { Counts, ExportReader } from './file'
import { countRows } from './progress'
import { hasOwnColumns } from './sql-catalog'
import { completeTableSql, createTableSql } from './table-sql'

export function importStore({ rootDir, env, path, show }: TransferRequest): Promise<Counts> {
  const { id } = requireSelectedStore(env)
  if (id === 'convex') {
    throw err('ERR_UNSUPPORTED', 'Convex makes its own ids, so an import cannot keep yours there. '
      + 'Set NUXT_AUTH_STORE to sqlite or postgres.')
  }
  return readExportFile(path, async (file) => {
    checkOwnFormats(file.contents)
    const run = (target: Target): Promise<Counts> => fill(target, file, show)
    if (id === 'postgres') return (await import('./postgres-target')).withPostgresTarget(env, run)
    return (await import('./sqlite-target')).withSqliteTarget(sqlitePathOf(rootDir, env), run)
  })
}

/** Our rules lean on our tables' constraints, so the file does not get to leave one out. */
function checkOwnFormats({ formats, tables }: Contents): void {
  const ownFormats = [[workspaceOperations.name, workspaceOperations.version], [IDENTITY_FORMAT, identityMigrations.length]] as const
  for (const [name, known] of ownFormats) {
    const found = versionOf(formats, name)
    if (found <= known) continue
    throw transferError(`The file holds ${name} data of format ${found}, and this release knows only ${known}. Run the newer release.`)
  }
  const version = versionOf(formats, workspaceOperations.name)
  if (version === 0) throw transferError('The file holds no Gatehouse data.')

  const partsOf = (table: StoreTable): string[] => [table.isFeed, ...table.columns, ...table.indexes].map(part => JSON.stringify(part))
  for (const declared of describeDeclared(workspaceOperations.tables, version)) {
    const found = tables.find(({ name }) => name === declared.name)
    const isAsDeclared = found?.part === 'store' && partsOf(declared).every(part => partsOf(found).includes(part))
    if (!isAsDeclared) throw transferError(`In the file, ${declared.name} is missing or is not as format ${version} declares it.`)
  }
}

async function fill(target: Target, file: ExportReader, show: TransferRequest['show']): Promise<Counts> {
  const { formats, tables } = file.contents
  // The app may keep other tables beside the store's. Those are neither looked at nor touched.
  const storeTables = (await target.listTables()).filter((table) => {
    return table.part === 'identity' || hasOwnColumns(table.columnNames) || tables.some(({ name }) => name === table.name)
  })
  await requireEmpty(target, storeTables)
  await target.prepare(formats, storeTables)
  const created = await createMissingTables(target, tables)

  const counts: Counts = {}
  for (const table of tables) {
    const counter = countRows(table.name, show)
    const checkRow = createRowCheck(table)
    function* readCheckedRows(): Generator<Row> {
      for (const row of file.readRows(table.name)) {
        yield checkRow(row)
        counter.add()
      }
    }
    await target.insert(table, readCheckedRows())
    counts[table.name] = counter.finish()
  }
  const exported = file.readEnd()

  show('Making indexes, checking references and comparing counts')
  for (const sql of created.flatMap(table => completeTableSql(target.dialect, table))) await target.execute(sql)
  await target.finish(tables)
  for (const table of tables) {
    const [stored] = await target.execute(`SELECT count(*) AS count FROM ${target.locate(table)}`)
    if (stored?.count === exported[table.name]) continue
    throw transferError(`${table.name} had ${exported[table.name]} rows at the export, and would have ${stored?.count} here.`)
  }
  return counts
}

/**
 * With no user, what our other tables hold is a server's own doing, such as a signing key or a setup code, and gives way.
 * A provider's block on a stranger does not: to lose it would let them in.
 */
async function requireEmpty(target: Target, tables: PresentTable[]): Promise<void> {
  const replaceableTables = workspaceOperations.tables.filter(table => table !== users && table !== blocks)
  const replaceable = new Set<string>(replaceableTables.map(({ name }) => name))
  for (const table of tables.filter(({ name }) => !replaceable.has(name))) {
    const [row] = await target.execute(`SELECT 1 FROM ${target.locate(table)} LIMIT 1`)
    if (row) throw err('ERR_CONFLICT', `The store is not empty: ${table.name} has rows. Import into a new database or schema.`)
  }
  for (const table of tables.filter(({ name }) => replaceable.has(name))) await target.execute(`DELETE FROM ${target.locate(table)}`)
}

/** A table that is there already is kept, with its rights and the foreign keys that the app has made to it. */
async function createMissingTables(target: Target, tables: TableDescription[]): Promise<StoreTable[]> {
  const present = await target.listTables()
  const created: StoreTable[] = []
  for (const table of tables) {
    const existing = present.find(({ part, name }) => part === table.part && name === table.name)
    if (!existing && table.part === 'store') {
      await target.execute(createTableSql(target.dialect, table))
      created.push(table)
      continue
    }
    const missing = columnsOf(table).find(({ name }) => !existing?.columnNames.includes(name))
    if (missing) throw transferError(`The file holds ${table.name}.${missing.name}, and the store has no place for it.`)
  }
  return created
}
