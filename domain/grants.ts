import { grantsAllow } from '../shared/access/roles'
import type { Capability } from '../shared/access/roles'
import type { AdminActor } from '../shared/administration'
import { err } from '../shared/errors'
import { inEnglish } from '../shared/messages/english'
import { recordAudit } from './audit'
import { refuseKey } from './membership'
import { creationOrder } from './port'
import type { Reader, Stored, Writer } from './port'
import { grants, setupCodes } from './tables'
import type { GrantRow } from './tables'
import { findActive, requireActiveUser } from './users'

const MAX_GRANTS_READ = 1000

export function listGrants(db: Reader, userId: string): Promise<Stored<GrantRow>[]> {
  return db.list(grants.index.by_user, { equal: [userId] }, MAX_GRANTS_READ)
}

export async function listGranted(db: Reader, userId: string): Promise<Capability[]> {
  return (await listGrants(db, userId)).map(({ capability }) => capability)
}

/** The recheck inside a write. The operator holds the store itself, so there is nothing to check. */
export async function requireCapabilities(db: Reader, actor: AdminActor, needed: Capability[]): Promise<void> {
  if (!('userId' in actor)) return
  refuseKey(actor)
  const held = await listGranted(db, (await requireActiveUser(db, actor)).id)
  const missing = needed.find(capability => !grantsAllow(held, capability))
  if (missing) throw err('ERR_FORBIDDEN', inEnglish('error.needsCapability', { capability: missing }))
}

async function findActiveAdmin(db: Reader, exceptUserId?: string): Promise<GrantRow | undefined> {
  const admins = await db.list(grants.index.by_capability, { equal: ['deployment.admin'] }, MAX_GRANTS_READ)
  return findActive(db, admins.filter(admin => admin.user_id !== exceptUserId))
}

export async function hasActiveAdmin(db: Reader): Promise<boolean> {
  return await findActiveAdmin(db) !== undefined
}

/** Call it before anything that would stop `userId` from acting as an admin. */
export async function keepAnAdmin(db: Reader, userId: string): Promise<void> {
  if (await hasActiveAdmin(db) && !await findActiveAdmin(db, userId)) {
    throw err('ERR_LAST_ADMIN', inEnglish('error.lastAdministrator'))
  }
}

export async function deleteSetupCodes(db: Writer): Promise<void> {
  for (const { id } of await db.list(creationOrder(setupCodes), {}, 10)) await db.delete(setupCodes, id)
}

export async function addGrant(db: Writer, actor: AdminActor, userId: string, capability: Capability): Promise<void> {
  if ((await listGranted(db, userId)).includes(capability)) return
  await db.insert(grants, { user_id: userId, capability, created_at: db.nowMs })
  await recordAudit(db, actor, { action: 'grant.added', target: ['user', userId], after: { capability } })
  if (capability === 'deployment.admin') await deleteSetupCodes(db)
}
