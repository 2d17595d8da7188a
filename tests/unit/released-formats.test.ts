import { hash } from 'node:crypto'
import { expect, it } from 'vitest'
import { workspaceOperations } from '../../domain/operations'
import { chatOperations } from '../../layers/chat/backend/operations'
import { identityMigrations } from '../../server/auth/providers/local/migrations'
import { postgresIdentityMigrations } from '../../server/auth/providers/local/postgres-migrations'
import { postgresDialect } from '../../server/auth/stores/postgres/dialect'
import { migrationSql } from '../../server/auth/stores/sql/schema'
import { sqliteDialect } from '../../server/auth/stores/sqlite/port'

const digestOf = sql => hash('sha256', sql.replace(/\s+/g, ' '), 'hex').slice(0, 12)

function stepsOf(set, dialect) {
  return Array.from({ length: set.version }, (_, from) => migrationSql(dialect, set, from, from + 1).join('; '))
}

// People's databases have been through these. To change a table, mark the change with a new version, and add its digest here.
it.each([
  ['gatehouse on SQLite', stepsOf(workspaceOperations, sqliteDialect), ['7a647a3dbd84', '08d27330b4aa', '57023021040a', '6012b0e9a366', 'a23d8cf94a5c', '3cedcf25c110']],
  ['gatehouse on Postgres', stepsOf(workspaceOperations, postgresDialect('gatehouse')), ['e5440527e96c', '3ba602716774', '1615cba0418a', '1f3f712e4d95', '6730b07d477e', 'fb2e97689678']],
  ['chat on SQLite', stepsOf(chatOperations, sqliteDialect), ['1c530c2fa580', '969ce1788e72', '243fc041b2ed', '200fdbfa34b1']],
  ['chat on Postgres', stepsOf(chatOperations, postgresDialect('gatehouse')), ['a45abdf0df57', 'b46c3b1f27d8', '9f2cfa28fc41', '5165ae95c758']],
  ['identity on SQLite', identityMigrations, ['bddde8288cc0', '04e00067afb7']],
  ['identity on Postgres', postgresIdentityMigrations('gatehouse'), ['2a2cbd2f0fe7', '116cac6e8b73']],
])('the released migrations of %s are unchanged', (_format, migrations, digests) => {
  expect(migrations.map(digestOf)).toEqual(digests)
})
