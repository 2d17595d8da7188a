// A table is declared once. Its row type, its Convex schema and its SQL all come from that.
import { err } from '../shared/errors'
import type { DataFormat, DeclaredIndex, Field, Fields, Stored, Table, TableShape } from './port'

export type ValueOf<Declared extends Field> = Exclude<Declared['type'], undefined>
type Nullable<Declared extends Field> = Omit<Declared, 'type'> & { readonly type?: ValueOf<Declared> | null }

export const field = {
  text: <Type extends string = string>(): Field<Type> => ({ kind: 'text', isNullable: false }),
  /** A whole number that JavaScript holds exactly, such as a time in milliseconds. */
  integer: (): Field<number> => ({ kind: 'integer', isNullable: false }),
  real: (): Field<number> => ({ kind: 'real', isNullable: false }),

  /** SQL enforces a reference within one format. One to another format's table may always dangle. */
  reference<const Target extends string>(references: Target, { mayDangle = false } = {}): Field<string> & { references: Target } {
    return { kind: 'text', isNullable: false, references, mayDangle }
  },

  nullable<Declared extends Field>(declared: Declared): Nullable<Declared> {
    return { ...declared, isNullable: true } as Nullable<Declared>
  },

  /** For a field that the format's version `since` adds. Unless it is nullable, it needs a value for the rows that exist. */
  addedIn<Declared extends Field>(since: number, declared: Declared, fallback?: ValueOf<Declared>): Declared & { since: number } {
    return { ...declared, since, fallback: fallback ?? null }
  },
}

export type RowFrom<Declared extends Fields> = { -readonly [Name in keyof Declared]: ValueOf<Declared[Name]> }

/** Convex has no unique index, so a rule must look before it inserts. `unique` lets SQL catch a rule that does not. */
export type IndexDeclaration<Name extends string = string> = readonly Name[] | { fields: readonly Name[], unique?: boolean, since?: number }

export interface DeclaredTable<Name extends string, Declared extends Fields, Indexes> extends Table<RowFrom<Declared>>, TableShape {
  readonly name: Name
  readonly isFeed: boolean
  readonly fields: Declared
  readonly index: { readonly [Key in keyof Indexes]: DeclaredIndex<RowFrom<Declared>> }
  /** Carries the indexes' types; never set. */
  readonly declaredIndexes?: Indexes
}

export type RowOf<Declared extends { fields: Fields }> = RowFrom<Declared['fields']>

export function declareTable<
  const Name extends string,
  Declared extends Fields,
  const Indexes extends Readonly<Record<string, IndexDeclaration<keyof Declared & string>>> = Record<never, never>,
>(name: Name, declaration: {
  fields: Declared
  indexes?: Indexes
  /** The version of the format that added the table. Default 1. */
  since?: number
  subjectOf?: (row: Stored<RowFrom<Declared>>) => string
  isFeed?: boolean
}): DeclaredTable<Name, Declared, Indexes> {
  const { fields, indexes = {}, since = 1, subjectOf, isFeed = false } = declaration
  const index: Record<string, DeclaredIndex<RowFrom<Declared>>> = {}
  const table = { name, since, fields, index, isFeed, subjectOf }

  for (const [indexName, declared] of Object.entries<IndexDeclaration>(indexes)) {
    const details = 'fields' in declared ? declared : { fields: declared }
    const newestField = Math.max(since, ...details.fields.map(fieldName => fields[fieldName]?.since ?? since))
    index[indexName] = {
      table,
      name: indexName,
      fields: details.fields,
      isUnique: details.unique ?? false,
      since: details.since ?? newestField,
    }
  }
  return table as DeclaredTable<Name, Declared, Indexes>
}

/** Postgres cuts a longer name without a word. */
const MAX_NAME_LENGTH = 63
/** The stores' own columns. */
const RESERVED_FIELDS = ['id', 'seq', 'xid']

/** Throws unless every store can keep this format, and migrate to it. Names that pass are safe to quote in SQL. */
export function checkFormat({ name, version, tables }: DataFormat): void {
  const faults = tables.flatMap(table => findTableFaults(table, version).map(fault => `in ${table.name}, ${fault}`))
  if (faults.length > 0) throw err('ERR_SETTINGS', `The tables of ${name} are at fault: ${faults.join('; ')}.`)
}

function findTableFaults(table: TableShape, version: number): string[] {
  const faults: string[] = []
  function checkPart(name: string, since: number, storedName = name): void {
    const isShortName = /^[a-z]\w*$/i.test(name) && storedName.length <= MAX_NAME_LENGTH
    if (!isShortName) faults.push(`"${name}" is not a short name of letters, digits and _`)
    const isInRange = since >= table.since && since <= version
    if (!isInRange) faults.push(`${name} is added in version ${since}, which is not from ${table.since} to ${version}`)
  }

  checkPart(table.name, table.since)
  for (const [name, { since = table.since, isNullable, fallback = null, references }] of Object.entries(table.fields)) {
    checkPart(name, since)
    if (RESERVED_FIELDS.includes(name.toLowerCase())) faults.push(`the field name ${name} is reserved`)
    if (since > table.since && !isNullable && fallback === null) faults.push(`${name} is added, so it must be nullable or have a fallback`)
    if (references && fallback !== null) faults.push(`${name} is a reference, so it cannot have a fallback`)
  }
  for (const { name, fields, since } of Object.values(table.index)) {
    checkPart(name, since, `${table.name}_${name}`)
    for (const fieldName of fields) {
      const indexed = table.fields[fieldName]
      if (!indexed || (indexed.since ?? 0) > since) faults.push(`${name} needs the field ${fieldName}, which is missing or added later`)
      // Convex fills no field in old documents, so its index would not find them under the fallback.
      else if ((indexed.fallback ?? null) !== null) faults.push(`${name} cannot hold ${fieldName}, which has a fallback`)
    }
  }
  return faults
}
