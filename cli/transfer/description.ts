// What an export says of its tables. It is all that an import knows of the app's own, and is checked as untrusted input.
import { z } from 'zod'
import type { TableShape, Value } from '../../domain/port'
import { fieldsByAge } from '../../server/auth/stores/sql/schema'
import { err } from '../../shared/errors'
import type { GatehouseError } from '../../shared/errors'

/** The format of the `local` provider's accounts. Its tables go by the names that they have on Postgres. */
export const IDENTITY_FORMAT = 'identity'
export const IDENTITY_PREFIX = 'identity_'

const nameSchema = z.string().regex(/^(?!sqlite_)[a-z]\w{0,62}$/i, 'is not a name of at most 63 letters, digits and _')
const keySchema = z.array(nameSchema).min(1)

const columnSchema = z.strictObject({
  name: nameSchema,
  /** Only accounts have a `time`, in ISO form, or a `boolean`, as 0 or 1. */
  kind: z.enum(['text', 'integer', 'real', 'time', 'boolean']),
  isNullable: z.boolean(),
  fallback: z.union([z.string(), z.number()]).optional(),
  /** Only where SQL enforces it. */
  references: nameSchema.optional(),
  onDelete: z.enum(['CASCADE', 'SET NULL', 'SET DEFAULT', 'RESTRICT']).optional(),
})

const storeTableSchema = z.strictObject({
  part: z.literal('store'),
  name: nameSchema.refine(name => name.toLowerCase() !== 'formats', 'is reserved'),
  /** Without `seq` and `id`, with which each row starts. */
  columns: z.array(columnSchema.extend({ kind: z.enum(['text', 'integer', 'real']) })),
  indexes: z.array(z.strictObject({ name: nameSchema, fields: keySchema, isUnique: z.boolean() })),
  /** UNIQUE constraints, which unlike indexes have no name. */
  uniqueKeys: z.array(keySchema),
  isFeed: z.boolean(),
  /** SQLite's STRICT, which a table written by hand may lack. */
  isStrict: z.boolean(),
})

/** Its table is made by our own migrations, never from the file. */
const identityTableSchema = z.strictObject({
  part: z.literal('identity'),
  name: nameSchema.startsWith(IDENTITY_PREFIX),
  columns: z.array(columnSchema).min(1),
})

const contentsSchema = z.object({
  formats: z.array(z.strictObject({ name: z.string().min(1).max(200), version: z.int32().nonnegative() })),
  tables: z.array(z.discriminatedUnion('part', [storeTableSchema, identityTableSchema])),
})

export type Column = z.infer<typeof columnSchema>
export type StoreTable = z.infer<typeof storeTableSchema>
export type IdentityTable = z.infer<typeof identityTableSchema>
export type TableDescription = StoreTable | IdentityTable
export type Contents = z.infer<typeof contentsSchema>
export type Format = Contents['formats'][number]

/** Its values are in the order of `columnsOf`. */
export type Row = Value[]

const OWN_COLUMNS: Column[] = [{ name: 'seq', kind: 'integer', isNullable: false }, { name: 'id', kind: 'text', isNullable: false }]

export function columnsOf(table: TableDescription): Column[] {
  return table.part === 'store' ? [...OWN_COLUMNS, ...table.columns] : table.columns
}

export function versionOf(formats: Format[], name: string): number {
  return formats.find(format => format.name === name)?.version ?? 0
}

export function transferError(message: string, cause?: unknown): GatehouseError {
  return err('ERR_INVALID_INPUT', message, { cause })
}

/** Names that pass are safe to quote in SQL. */
export function checkContents(value: unknown): Contents {
  const { data, error } = contentsSchema.safeParse(value, { reportInput: true })
  if (error) {
    const { path, message, input } = error.issues[0]!
    const subject = typeof input === 'string' ? JSON.stringify(input.slice(0, 80)) : 'it'
    throw transferError(`The tables cannot be carried. At ${path.join('.')}, ${subject}: ${message}.`)
  }
  refuseRepeats('format', data.formats)
  refuseRepeats('table', data.tables)
  for (const table of data.tables) {
    const columns = columnsOf(table)
    refuseRepeats(`column of ${table.name}`, columns)
    const keys = table.part === 'store' ? [...table.uniqueKeys, ...table.indexes.map(({ fields }) => fields)] : []
    const unknownField = keys.flat().find(field => !columns.some(({ name }) => name === field))
    if (unknownField) throw transferError(`An index of ${table.name} needs the column ${unknownField}, which is missing.`)
    const orphan = columns.find(({ references }) => references && !data.tables.some(({ name }) => name === references))
    if (orphan) throw transferError(`${table.name}.${orphan.name} refers to the table ${orphan.references}, which is not carried.`)
  }
  return data
}

function refuseRepeats(what: string, items: { name: string }[]): void {
  const seen = new Set<string>()
  for (const { name } of items) {
    if (seen.has(name.toLowerCase())) throw transferError(`There is more than one ${what} named ${name}.`)
    seen.add(name.toLowerCase())
  }
}

/** Only values that both SQL stores keep exactly. */
const FITS_BY_KIND: Record<Column['kind'], (value: unknown) => boolean> = {
  text: value => typeof value === 'string' && !/\p{Surrogate}/u.test(value),
  integer: Number.isSafeInteger,
  real: Number.isFinite,
  time: value => typeof value === 'string' && new Date(value).toJSON() === value,
  boolean: value => value === 0 || value === 1,
}

/** Gives a check for a table's rows, to be called on each in turn. Its errors quote no value but an id: others may be secrets. */
export function createRowCheck(table: TableDescription): (row: unknown[]) => Row {
  const columns = columnsOf(table)
  const idPosition = columns.findIndex(({ name }) => name === 'id')
  let lastSeq = -Infinity

  function refuse(row: unknown[], fault: string): never {
    throw transferError(`In ${table.name}, the row ${String(row[idPosition]).slice(0, 80)} ${fault}.`)
  }

  return (row) => {
    if (row.length !== columns.length) {
      throw transferError(`In ${table.name}, a row has ${row.length} values for ${columns.length} columns.`)
    }
    const misfit = columns.find(({ kind, isNullable }, at) => row[at] === null ? !isNullable : !FITS_BY_KIND[kind](row[at]))
    if (misfit) refuse(row, `has a value in ${misfit.name} that cannot be kept as ${misfit.kind}`)
    if (table.part === 'store') {
      if (row[0] as number <= lastSeq) refuse(row, 'is out of order')
      lastSeq = row[0] as number
    }
    return row as Row
  }
}

/** A set's declared tables, as they are at `version`. */
export function describeDeclared(tables: readonly TableShape[], version: number): StoreTable[] {
  return tables.filter(({ since }) => since <= version).map(table => ({
    part: 'store',
    name: table.name,
    columns: fieldsByAge(table).filter(([, { since = 0 }]) => since <= version).map(([name, field]) => ({
      name,
      kind: field.kind,
      isNullable: field.isNullable,
      fallback: field.fallback ?? undefined,
      references: !field.mayDangle && tables.some(other => other.name === field.references) ? field.references : undefined,
    })),
    indexes: Object.values(table.index)
      .filter(({ since }) => since <= version)
      .map(({ name, fields, isUnique }) => ({ name: `${table.name}_${name}`, fields: [...fields], isUnique })),
    uniqueKeys: [],
    isFeed: table.isFeed,
    isStrict: true,
  }))
}
