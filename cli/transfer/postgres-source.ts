import pg from 'pg'
import type { Value } from '../../domain/port'
import type { RawSettings } from '../../server/auth/settings/raw'
import { connectToPostgres } from '../../server/auth/stores/postgres/database'
import { postgresDialect } from '../../server/auth/stores/postgres/dialect'
import { rethrowAsSettingFault } from '../../server/auth/stores/postgres/faults'
import { formatsTable } from '../../server/auth/stores/postgres/migrate'
import { quoteName } from '../../server/auth/stores/sql/dialect'
import type { Source } from './databases'
import { columnsOf, IDENTITY_PREFIX } from './description'
import type { Column, Format, TableDescription } from './description'
import { describeCatalog, hasOwnColumns } from './sql-catalog'
import type { CatalogColumn, CatalogTable } from './sql-catalog'

/** A host's limits are meant for requests. A row policy must raise an error, not hide rows. */
export const TRANSFER_SETTINGS = `
  SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0; SET LOCAL row_security = off;
  SET LOCAL standard_conforming_strings = on; SET LOCAL extra_float_digits = 1`

const KIND_BY_TYPE = new Map<string, Column['kind']>([
  ['text', 'text'], ['bigint', 'integer'], ['integer', 'integer'], ['double precision', 'real'],
  ['timestamp with time zone', 'time'], ['boolean', 'boolean'],
])
const ACTION_BY_CODE: Record<string, string> = { a: 'NO ACTION', r: 'RESTRICT', c: 'CASCADE', n: 'SET NULL', d: 'SET DEFAULT' }

function namesSql(table: string, numbers: string): string {
  return `ARRAY(
    SELECT attname::text FROM unnest(${numbers}) WITH ORDINALITY AS key (number, position)
    JOIN pg_attribute ON attrelid = ${table} AND attnum = number ORDER BY position)`
}

const LIST_RELATIONS = `
  SELECT relname AS name, relkind = 'r' AND NOT relispartition AS "isTable", relrowsecurity AS "hasPolicies",
    ARRAY(
      -- Those that the accounts' migrations make are made again by them.
      SELECT tgname::text FROM pg_trigger JOIN pg_proc ON pg_proc.oid = tgfoid
      WHERE tgrelid = relation.oid AND NOT tgisinternal AND NOT starts_with(proname, '${IDENTITY_PREFIX}')
    ) AS triggers,
    ARRAY(
      SELECT json_build_object('name', attname, 'type', format_type(atttypid, atttypmod), 'isNullable', NOT attnotnull,
        'defaultSql', CASE attidentity WHEN '' THEN pg_get_expr(adbin, adrelid) ELSE 'IDENTITY' END)
      FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
      WHERE attrelid = relation.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum
    ) AS columns,
    ARRAY(
      SELECT json_build_object('name', conname, 'type', contype, 'fields', ${namesSql('conrelid', 'conkey')},
        'table', target.relname, 'onDelete', confdeltype,
        'isPlain', NOT condeferrable AND (contype <> 'f' OR (
          confupdtype = 'a' AND target.relnamespace = connamespace AND ${namesSql('confrelid', 'confkey')} = '{id}')))
      FROM pg_constraint LEFT JOIN pg_class AS target ON target.oid = confrelid WHERE conrelid = relation.oid AND contype <> 'n'
    ) AS constraints,
    ARRAY(
      SELECT json_build_object('name', index.relname, 'isUnique', indisunique, 'fields', ${namesSql('indrelid', 'indkey::int2[]')},
        'isPlain', amname = 'btree' AND indpred IS NULL AND indexprs IS NULL AND indnatts = indnkeyatts
          AND NOT indnullsnotdistinct AND indoption::int2[] <@ '{0,2}')
      FROM pg_index JOIN pg_class AS index ON index.oid = indexrelid JOIN pg_am ON pg_am.oid = index.relam
      WHERE indrelid = relation.oid AND NOT EXISTS (SELECT FROM pg_constraint WHERE conindid = indexrelid AND contype <> 'f')
      ORDER BY index.relname
    ) AS indexes
  FROM pg_class AS relation JOIN pg_namespace ON pg_namespace.oid = relnamespace
  WHERE nspname = $1 AND relkind IN ('r', 'p', 'v', 'm', 'f') AND relname <> 'formats' ORDER BY relation.oid`

interface Relation {
  name: string
  isTable: boolean
  hasPolicies: boolean
  triggers: string[]
  columns: Omit<CatalogColumn, 'kind'>[]
  constraints: { name: string, type: string, fields: string[], table: string, onDelete: string, isPlain: boolean }[]
  indexes: { name: string, isUnique: boolean, fields: string[], isPlain: boolean }[]
}

export async function openPostgresSource(settings: RawSettings): Promise<Source> {
  const { pool, schema } = await connectToPostgres(settings)
  const client = await pool.connect()
  // Closing the connection ends the transaction, and any read that is still under way.
  const close = (): void => client.release(true)
  try {
    await client.query(`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; ${TRANSFER_SETTINGS}`)
    return { ...await readSnapshot(client, schema), close }
  }
  catch (error) {
    close()
    return rethrowAsSettingFault(error)
  }
}

async function readSnapshot(client: pg.PoolClient, schema: string): Promise<Omit<Source, 'close'>> {
  const dialect = postgresDialect(schema)
  const { rows: formats } = await client.query<Format>(`SELECT name, version FROM ${formatsTable(schema)}`)
  const { rows: relations } = await client.query<Relation>(LIST_RELATIONS, [schema])
  const { tables, obstacles } = describeCatalog(dialect, relations.filter(({ isTable }) => isTable).map(toCatalogTable))

  return {
    formats,
    tables,
    obstacles: [
      ...obstacles,
      ...relations.filter(({ isTable }) => !isTable).map(({ name }) => ({ name, reason: 'is a view, or a partitioned or foreign table' })),
      ...relations.flatMap(({ triggers }) => triggers).map(name => ({ name, reason: 'is a trigger' })),
    ],
    readRows(table, take) {
      const sql = `SELECT ${columnsOf(table).map(selectSql)} FROM ${dialect.table(table.name)} ORDER BY ${orderSql(table)}`
      // Better Auth writes its own rows, so their text is not escaped.
      return streamRows(client, sql, row => take(table.part === 'store' ? row.map(dialect.fromStored) : row)).catch(rethrowAsSettingFault)
    },
    recount: async table => (await client.query(`SELECT count(*) FROM ${dialect.table(table.name)}`)).rows[0].count,
  }
}

function orderSql({ part, columns }: TableDescription): string {
  if (part === 'store') return 'seq'
  return columns.some(({ name }) => name === 'createdAt') ? '"createdAt", id' : 'id'
}

function selectSql({ name, kind }: Column): string {
  if (kind === 'time') return `to_char(${quoteName(name)} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`
  return kind === 'boolean' ? `${quoteName(name)}::int` : quoteName(name)
}

/** `pg` keeps no row that has a listener, and reads no more of the socket while `take` runs. */
function streamRows(client: pg.PoolClient, text: string, take: (row: Value[]) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    const query = client.query(new pg.Query({ text, rowMode: 'array' } as pg.QueryConfig))
    query.on('error', reject)
    query.on('end', () => resolve())
    query.on('row', (row) => {
      try {
        take(row)
      }
      catch (error) {
        reject(error)
      }
    })
  })
}

export function isIdentityTable(name: string, columnNames: string[]): boolean {
  return name.startsWith(IDENTITY_PREFIX) && !hasOwnColumns(columnNames)
}

function toCatalogTable({ name, hasPolicies, columns, constraints, indexes }: Relation): CatalogTable {
  const isFeed = columns.some(column => column.name === 'xid' && column.type === 'xid8')
  const ofType = (types: string): Relation['constraints'] => constraints.filter(({ type }) => types.includes(type))
  return {
    part: isIdentityTable(name, columns.map(column => column.name)) ? 'identity' : 'store',
    name,
    columns: columns.map(column => ({ ...column, kind: KIND_BY_TYPE.get(column.type) })),
    references: ofType('f').map(({ fields, table, onDelete }) => ({ column: fields[0]!, table, onDelete: ACTION_BY_CODE[onDelete]! })),
    // The store adds the index on `xid`, and ends each of the others in `seq` unless it is unique.
    indexes: indexes.filter(({ fields }) => !isFeed || fields.join() !== 'xid').map(({ name, fields, isUnique }) => {
      const endsInSeq = !isUnique && fields.length > 1 && fields.at(-1) === 'seq'
      return { name, fields: endsInSeq ? fields.slice(0, -1) : fields, isUnique }
    }),
    uniqueKeys: ofType('pu').map(({ fields }) => fields),
    isFeed,
    isStrict: true,
    extras: [
      ...hasPolicies ? ['row security'] : [],
      ...constraints.filter(({ type, isPlain }) => !isPlain || !'puf'.includes(type)).map(each => `the constraint ${each.name}`),
      ...indexes.filter(({ isPlain }) => !isPlain).map(index => `the index ${index.name}, which is not a plain ascending one`),
    ],
  }
}
