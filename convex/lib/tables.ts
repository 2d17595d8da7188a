import { defineTable } from 'convex/server'
import type { TableDefinition } from 'convex/server'
import { v } from 'convex/values'
import type { GenericId, GenericValidator, ObjectType, Validator, VObject } from 'convex/values'
import type { Field, Fields, TableShape } from '../../domain/port'
import { checkFormat, declareTable, field } from '../../domain/schema'
import type { ValueOf } from '../../domain/schema'
import { workspaceTables } from '../../domain/tables'
import { COMMIT_FIELD, COMMIT_INDEX } from './feed'

// These types let an app's own functions read the tables with Convex's usual checking.
type Widened<Type> = Type extends string ? string : Type
type DocumentValue<Declared extends Field> = Declared extends { references: infer Target extends string }
  ? GenericId<Target> | Extract<ValueOf<Declared>, null>
  : Widened<ValueOf<Declared>>
type Validators<Declared extends Fields> = {
  [Name in keyof Declared]: Declared[Name] extends { since: number }
    ? Validator<DocumentValue<Declared[Name]> | undefined, 'optional'>
    : Validator<DocumentValue<Declared[Name]>>
}
type IndexFields<Declared> = Declared extends readonly string[]
  ? [...Declared, '_creationTime']
  : Declared extends { fields: infer Names } ? IndexFields<Names> : never
type ConvexTable<Table extends TableShape> = TableDefinition<
  VObject<ObjectType<Validators<Table['fields']>>, Validators<Table['fields']>>,
  Table extends { declaredIndexes?: infer Indexes } ? { [Name in keyof Indexes]: IndexFields<Indexes[Name]> } : never
>
export type ConvexTables<Tables extends readonly TableShape[]> = { [Table in Tables[number] as Table['name']]: ConvexTable<Table> }

/** Declared tables, ready to spread into `defineSchema`. */
export function toConvexTables<const Tables extends readonly TableShape[]>(tables: Tables): ConvexTables<Tables> {
  checkFormat({ name: 'the Convex schema', version: Infinity, tables })
  return Object.fromEntries(tables.map(table => [table.name, toConvexTable(table)])) as ConvexTables<Tables>
}

function toConvexTable({ fields, index, isFeed }: TableShape): TableDefinition {
  const validators = Object.fromEntries(Object.entries(fields).map(([name, declared]) => [name, toValidator(declared)]))
  if (isFeed) validators[COMMIT_FIELD] = v.optional(v.commitTs())

  let definition: TableDefinition = defineTable(validators)
  for (const { name, fields: key } of Object.values(index)) definition = definition.index(name, key as [string])
  return isFeed ? definition.index(COMMIT_INDEX, [COMMIT_FIELD]) : definition
}

function toValidator({ kind, references, isNullable, since }: Field): GenericValidator {
  const value = references ? v.id(references) : kind === 'text' ? v.string() : v.number()
  const stored = isNullable ? v.union(value, v.null()) : value
  // Convex refuses a schema that stored documents do not fit, and fills no field in them.
  return since === undefined ? stored : v.optional(stored)
}

/** The SQL stores keep theirs by hand, since it must exist before any migration. */
export const formats = declareTable('formats', {
  fields: { name: field.text(), version: field.integer() },
  indexes: { by_name: ['name'] },
})

export const gatehouseTables = toConvexTables([formats, ...workspaceTables])
