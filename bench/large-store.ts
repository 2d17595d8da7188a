import { existsSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { workspaceOperations } from '../domain/operations'
import { openDatabase } from '../server/auth/stores/sqlite/database'
import { migrateFormat } from '../server/auth/stores/sqlite/migrate'
import { ROOT_DIR } from '../tests/support/builds'
import { emailOf, idOf } from './people'

/** Workspace 0 has 10,000 members and workspace 1 has 10. */
const EXTRA_MEMBERS = [9999, 9]

/** A SQLite store in which each user has an account and a workspace. It is kept between runs. */
export async function storeWithUsers(count) {
  const path = join(ROOT_DIR, `.test/bench/${count}-v${workspaceOperations.version}.sqlite`)
  if (existsSync(path)) return path

  rmSync(`${path}.part`, { force: true })
  const database = await openDatabase(`${path}.part`)
  await migrateFormat(database, workspaceOperations)
  database.connection.exec(`
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF; PRAGMA cache_size = -2000000;
    BEGIN`)
  function insert(table, row) {
    const columns = Object.keys(row)
    database.statement(`INSERT INTO ${table} (${columns}, created_at) VALUES (${columns.map(() => '?')}, 1)`).run(...Object.values(row))
  }

  for (let number = 0; number < count; number++) {
    const [userId, workspaceId, email] = [idOf('user', number), idOf('workspace', number), emailOf(number)]
    insert('users', { id: userId, email, invitation_epoch: 0 })
    const account = { provider: 'jwt', provider_user_id: idOf('sub', number), email, email_verified_at: 1, profile_updated_at: 1 }
    insert('auth_accounts', { id: idOf('account', number), user_id: userId, ...account })
    insert('workspaces', { id: workspaceId, name: 'My workspace', owner_user_id: userId, policies: '{}' })
    insert('workspace_members', { id: idOf('member', number), workspace_id: workspaceId, user_id: userId, role: 'owner' })
  }
  for (const [workspace, extra] of EXTRA_MEMBERS.entries()) {
    for (let number = count - extra; number < count; number++) {
      const member = { workspace_id: idOf('workspace', workspace), user_id: idOf('user', number), role: 'viewer' }
      insert('workspace_members', { id: idOf(`guest${workspace}`, number), ...member })
    }
  }
  database.connection.exec('COMMIT')
  database.connection.close()
  renameSync(`${path}.part`, path)
  return path
}
