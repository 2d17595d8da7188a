import type { AuthWorkspaceStore } from '../../../shared/store'
import { linkToPage } from '../settings/site'
import type { Site } from '../settings/site'
import { createSecretToken } from '../tokens/secret-token'

const LIFE_MS = 60 * 60 * 1000

/** A link that makes the first administrator. Throws `ERR_CONFLICT` once there is one. */
export async function issueSetupLink(store: AuthWorkspaceStore, site: Site): Promise<{ code: string, url: string, expiresAt: string }> {
  const { token: code, tokenHash: codeHash } = createSecretToken()
  const { expiresAt } = await store.issueSetupCode({ codeHash, lifeMs: LIFE_MS })
  return { code, url: linkToPage(site, `/setup?code=${code}`), expiresAt }
}
