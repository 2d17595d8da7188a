import type { DataFormat, Field, TableShape } from '../../../../domain/port'
import { err } from '../../../../shared/errors'
import { quoteName } from './dialect'
import type { Dialect } from './dialect'

/** The statements that lead from one version of a format to a later one. From version 0 they make a fresh database. */
export function migrationSql(dialect: Dialect, { tables }: Pick<DataFormat, 'tables'>, fromVersion: number, toVersion: number): string[] {
  const isNew = (since: number): boolean => since > fromVersion && since <= toVersion
  const isEnforced = ({ references, mayDangle }: Field): boolean => !mayDangle && tables.some(({ name }) => name === references)
  const referenceSql = (field: Field): string => `REFERENCES ${dialect.table(field.references!)} (id)`
  const definitions: string[] = []
  const constraints: string[] = []

  for (const table of tables) {
    const name = dialect.table(table.name)
    const newFields = fieldsByAge(table).filter(([, field]) => isNew(field.since ?? table.since))
    const columns = newFields.map(([fieldName, field]) => {
      const column = columnSql(dialect, fieldName, field)
      if (!isEnforced(field)) return column
      if (dialect.takesForwardReferences) return `${column} ${referenceSql(field)}`
      constraints.push(`ALTER TABLE ${name} ADD FOREIGN KEY (${quoteName(fieldName)}) ${referenceSql(field)}`)
      return column
    })

    if (isNew(table.since)) {
      definitions.push(`CREATE TABLE ${name} (${[...dialect.ownColumns(table.isFeed), ...columns].join(', ')})${dialect.tableOptions}`)
      for (const [indexName, key] of Object.entries(dialect.ownIndexes(table.isFeed))) {
        definitions.push(`CREATE INDEX ${quoteName(`${table.name}_${indexName}`)} ON ${name} (${key})`)
      }
    }
    else {
      definitions.push(...columns.map(column => `ALTER TABLE ${name} ADD COLUMN ${column}`))
    }
    definitions.push(...Object.values(table.index).filter(({ since }) => isNew(since)).map(index => indexSql(dialect, table, index)))
  }
  return [...definitions, ...constraints]
}

/** A migration can only append a column, so a fresh table has them in that order too. */
export function fieldsByAge({ fields, since }: TableShape): [string, Field][] {
  return Object.entries(fields).sort(([, a], [, b]) => (a.since ?? since) - (b.since ?? since))
}

export function columnSql(dialect: Dialect, name: string, { kind, isNullable, fallback = null }: Field): string {
  const parts = [quoteName(name), dialect.types[kind]]
  if (!isNullable) parts.push('NOT NULL')
  // A definition takes no parameters. The value comes from the declaration, never from a user.
  if (typeof fallback === 'string') parts.push(`DEFAULT '${String(dialect.toStored(fallback)).replaceAll('\'', '\'\'')}'`)
  if (typeof fallback === 'number') parts.push(`DEFAULT ${fallback}`)
  return parts.join(' ')
}

function indexSql(dialect: Dialect, table: TableShape, index: TableShape['index'][string]): string {
  const key = indexKeySql(dialect, index, field => table.fields[field]!.isNullable)
  const name = quoteName(`${table.name}_${index.name}`)
  return `CREATE ${index.isUnique ? 'UNIQUE ' : ''}INDEX ${name} ON ${dialect.table(table.name)} (${key})`
}

export function indexKeySql(
  dialect: Dialect,
  index: { fields: readonly string[], isUnique: boolean },
  isNullable: (field: string) => boolean,
): string {
  const key = index.fields.map(field => quoteName(field) + (isNullable(field) && !dialect.sortsImplicitly ? ' NULLS FIRST' : ''))
  if (!index.isUnique && !dialect.sortsImplicitly) key.push('seq')
  return key.join(', ')
}

/** `present` has each column as `table.column`, and each index by its name. */
export function requireDeclaredParts({ name, version, tables }: DataFormat, present: ReadonlySet<string>): void {
  const missing = tables.flatMap(table => [
    ...Object.keys(table.fields).map(field => `${table.name}.${field}`),
    ...Object.keys(table.index).map(index => `${table.name}_${index}`),
  ]).filter(part => !present.has(part))
  if (missing.length === 0) return
  const advice = `Mark what is new as added in version ${version + 1}, and raise the set's version to that.`
  throw err('ERR_SETTINGS', `The ${name} data has format ${version}, but lacks ${missing.slice(0, 5).join(', ')}. ${advice}`)
}

export function refuseNewerFormat(setting: string, name: string, found: number, known: number): void {
  if (found <= known) return
  throw err('ERR_SETTINGS', `${setting} holds ${name} data of format ${found}, and this release knows only ${known}. `
    + 'Run the newer release.')
}
