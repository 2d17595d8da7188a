import type { Transaction } from '../../../../domain/port'
import { quoteName } from '../sql/dialect'
import type { Dialect } from '../sql/dialect'
import { sqlPort } from '../sql/port'
import type { SqlRow } from '../sql/port'
import type { Database } from './database'

export const sqliteDialect: Dialect = {
  table: quoteName,
  // INDEXED BY fails where the index is missing, instead of scanning the table.
  source: ({ table, name, fields }) => {
    const indexedBy = fields.length > 0 ? ` INDEXED BY ${quoteName(`${table.name}_${name}`)}` : ''
    return quoteName(table.name) + indexedBy
  },
  placeholder: () => '?',
  types: { text: 'TEXT', integer: 'INTEGER', real: 'REAL' },
  // A feed's readers go by `seq`, so none may be used again after pruning.
  ownColumns: isFeed => [`seq INTEGER PRIMARY KEY${isFeed ? ' AUTOINCREMENT' : ''}`, 'id TEXT NOT NULL UNIQUE'],
  tableOptions: ' STRICT',
  ownIndexes: () => ({}),
  sortsImplicitly: true,
  takesForwardReferences: true,
  toStored: value => value,
  fromStored: value => value,
}

export function sqlitePort({ statement }: Pick<Database, 'statement'>): Transaction {
  return sqlPort(sqliteDialect, (sql, values) => statement(sql).all(...values) as SqlRow[])
}
