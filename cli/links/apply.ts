import { OPERATOR } from '../../shared/administration'
import type { AdministrationStore } from '../../shared/administration'
import { err, isGatehouseError } from '../../shared/errors'
import { explain } from '../failure'
import type { PlannedLine } from './plan'

/** Each line is a transaction of its own, so a failure says how far the file got. */
export async function applyLinks(store: AdministrationStore, links: PlannedLine[]): Promise<PlannedLine[]> {
  const done: PlannedLine[] = []
  for (const link of links) {
    const { line, userId, provider, providerUserId } = link
    try {
      const account = { provider, providerUserId }
      // Only a move that was checked is made: an identity may have found a user since.
      const result = await store.linkAccount({ actor: OPERATOR, userId, account, move: link.outcome === 'moved' })
      done.push({ ...link, ...result })
    }
    catch (error) {
      const code = isGatehouseError(error) ? error.code : 'ERR_INTERNAL'
      throw err(code, `Stopped at line ${line}. The lines above it are done, and it is safe to run the file again. ${explain(error)}`)
    }
  }
  return done
}
