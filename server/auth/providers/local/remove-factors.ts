// It goes to the database itself, since the command line runs it too.
import { noteChanges } from '../../cache/change-clock'
import type { RawSettings } from '../../settings/raw'
import { inFile, queryPostgres } from './erase-accounts'
import type { Place } from './erase-accounts'

/** A database that no server of this release has opened yet has no factors, and no tables for them. */
const FIRST_FORMAT_WITH_FACTORS = 2

/**
 * Removes a user's passkeys, authenticator app and recovery codes, all or none. Their sessions stay, without a second factor.
 * A sign-in that waits for a code ends, and so does a reset link.
 */
export async function removeFactors(settings: RawSettings, place: Place, userId: string, rootDir = '.'): Promise<void> {
  if (place === 'postgres') {
    const sqlOf = (table: (name: string) => string): string => `
      WITH passkeys AS (DELETE FROM ${table('identity_passkey')} WHERE "userId" = $1),
        apps AS (DELETE FROM ${table('identity_two_factor')} WHERE "userId" = $1),
        waiting AS (DELETE FROM ${table('identity_verification')} WHERE value = $1)
      UPDATE ${table('identity_user')} SET "twoFactorEnabled" = false WHERE id = $1`
    await queryPostgres(settings, sqlOf, userId, FIRST_FORMAT_WITH_FACTORS).finally(() => noteChanges([userId]))
    return
  }
  await inFile(settings, rootDir, ({ statement, transaction }) => transaction('write', async () => {
    if (!statement(`SELECT 1 FROM formats WHERE name = 'identity' AND version >= ?`).get(FIRST_FORMAT_WITH_FACTORS)) return
    statement('DELETE FROM passkey WHERE userId = ?').run(userId)
    statement('DELETE FROM two_factor WHERE userId = ?').run(userId)
    statement('DELETE FROM verification WHERE value = ?').run(userId)
    statement('UPDATE user SET twoFactorEnabled = 0 WHERE id = ?').run(userId)
  }))
}
