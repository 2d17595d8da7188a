import { OPERATOR } from '../shared/administration'
import { err } from '../shared/errors'
import { inEnglish } from '../shared/messages/english'
import type { Actor } from '../shared/people'
import { recordAudit } from './audit'
import { addGrant, deleteSetupCodes, hasActiveAdmin } from './grants'
import { refuseKey } from './membership'
import { toIsoTime } from './paging'
import { creationOrder, findFirst } from './port'
import type { Reader, Writer } from './port'
import { setupCodes } from './tables'
import { requireActiveUser } from './users'

export async function issueSetupCode(db: Writer, input: { codeHash: string, lifeMs: number }): Promise<{ expiresAt: string }> {
  if (await hasActiveAdmin(db)) throw err('ERR_CONFLICT', inEnglish('error.hasAdministrator'))
  await deleteSetupCodes(db)
  const code = await db.insert(setupCodes, { code_hash: input.codeHash, expires_at: db.nowMs + input.lifeMs })
  const expiresAt = toIsoTime(code.expires_at)
  await recordAudit(db, OPERATOR, { action: 'setup.issued', target: ['deployment', 'setup'], after: { expiresAt } })
  return { expiresAt }
}

export async function isLiveSetupCode(db: Reader, codeHash: string, nowMs: number): Promise<boolean> {
  const code = await findFirst(db, creationOrder(setupCodes))
  return code?.code_hash === codeHash && code.expires_at > nowMs && !await hasActiveAdmin(db)
}

export async function redeemSetupCode(db: Writer, input: { actor: Actor, codeHash: string }): Promise<null> {
  refuseKey(input.actor)
  const user = await requireActiveUser(db, input.actor)
  // One answer for every case, so that nobody learns whether the site has an administrator.
  if (!await isLiveSetupCode(db, input.codeHash, db.nowMs)) {
    throw err('ERR_INVALID_CODE', inEnglish('error.badSetupLink'))
  }
  await addGrant(db, input.actor, user.id, 'deployment.admin')
  return null
}
