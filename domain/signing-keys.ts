import { OPERATOR } from '../shared/administration'
import type { SigningKey } from '../shared/tokens'
import { recordAudit } from './audit'
import { toIsoTime } from './paging'
import { creationOrder } from './port'
import type { Reader, Writer } from './port'
import { signingKeys } from './tables'

/** A rotation drops retired keys, so there are never more than three. */
const MAX_KEYS_READ = 20

export async function listSigningKeys(db: Reader): Promise<SigningKey[]> {
  return (await db.list(creationOrder(signingKeys), {}, MAX_KEYS_READ))
    .map(row => ({ kid: row.kid, publicJwk: row.public_jwk, sealedPrivateJwk: row.sealed_private_jwk, signsFromMs: row.signs_from }))
}

export async function addSigningKey(
  db: Writer,
  { key, afterKid, dropKids }: { key: SigningKey, afterKid: string | null, dropKids: string[] },
): Promise<SigningKey[]> {
  const rows = await db.list(creationOrder(signingKeys), {}, MAX_KEYS_READ)
  // Instances that start together must end up with one key.
  if ((rows.at(-1)?.kid ?? null) === afterKid) {
    for (const { id } of rows.filter(({ kid }) => dropKids.includes(kid))) await db.delete(signingKeys, id)
    await db.insert(signingKeys, {
      kid: key.kid,
      public_jwk: key.publicJwk,
      sealed_private_jwk: key.sealedPrivateJwk,
      signs_from: key.signsFromMs,
    })
    await recordAudit(db, OPERATOR, {
      action: 'signing_key.added',
      target: ['deployment', key.kid],
      before: { kid: afterKid },
      after: { kid: key.kid, signsFrom: toIsoTime(key.signsFromMs) },
    })
  }
  return listSigningKeys(db)
}
