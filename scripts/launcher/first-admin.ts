import { readSiteWithPages } from '../../cli/environment/site'
import { explain } from '../../cli/failure'
import { findSelectedStore, openStore } from '../../cli/store'
import { issueSetupLink } from '../../server/auth/links/setup-link'
import type { RawSettings } from '../../server/auth/settings/raw'
import { ROOT_DIR, say } from './script'

/** Prints a setup link while there is no administrator. It never throws: the server is up, and should stay so. */
export async function offerSetupLink(env: RawSettings): Promise<void> {
  if (env.SSR_AUTH_ENABLED !== 'true' || !findSelectedStore(env)) return
  try {
    const store = await openStore(ROOT_DIR, env)
    if (await store.hasActiveAdmin()) return
    const { url, expiresAt } = await issueSetupLink(store, await readSiteWithPages(ROOT_DIR, env))
    say(`There is no administrator yet. To become one, open this link. It works once, until ${expiresAt}:\n\n  ${url}\n`)
  }
  catch (error) {
    say(`No setup link was issued; \`npx gatehouse setup-link\` tries again. ${explain(error)}`)
  }
}
