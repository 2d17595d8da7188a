import type { OperationSet } from '../../../../domain/operation-set'
import type { StorePort } from '../../../../domain/port'
import type { RawSettings } from '../../settings/raw'
import { instantiateOnce } from '../../settings/registry'
import { openPortBackend } from '../backend'
import type { Backend } from '../backend'
import { openDatabase } from './database'
import type { Database } from './database'
import { migrate, migrateFormat } from './migrate'
import { sqlitePort } from './port'
import { readSqlitePath } from './settings'

/** One connection serves every operation set. */
export function connectToSqlite(settings: RawSettings): Promise<Database> {
  return instantiateOnce(settings, () => openDatabase(readSqlitePath(settings)))
}

/** `handWritten` migrations take the place of those that come from a format's tables. */
export function createSqliteStore(database: Database, handWritten?: readonly string[]): StorePort {
  const db = sqlitePort(database)
  return {
    prepare: format => handWritten ? migrate(database, format.name, handWritten) : migrateFormat(database, format),
    read: run => database.transaction('read', () => run(db)),
    write: run => database.transaction('write', () => run(db)),
  }
}

export function openSqliteBackend(database: Database, set: OperationSet, handWritten?: readonly string[]): Promise<Backend> {
  return openPortBackend(createSqliteStore(database, handWritten), handWritten ? { tables: [], ...set } : set)
}
