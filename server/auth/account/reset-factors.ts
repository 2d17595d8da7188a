// An administrator's reset of someone's factors and sessions. The server and the command line share it.
import type { AboutUser } from '../../../shared/administration'
import { authError, err, isGatehouseError, unsupportedError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import { reportError } from '../../../shared/report'
import type { AuthWorkspaceStore } from '../../../shared/store'
import { noteChanges } from '../cache/change-clock'
import { wordingForMail } from '../http/language'
import type { Notifier } from '../notifier/message'
import { inFile, queryPostgres } from '../providers/local/erase-accounts'
import type { Place } from '../providers/local/erase-accounts'
import { removeFactors } from '../providers/local/remove-factors'
import type { RawSettings } from '../settings/raw'

export interface ResetSite {
  settings: RawSettings
  store: AuthWorkspaceStore
  place: Place
  rootDir: string
  url: string
  /** Without one, nobody is told. */
  notifier?: Notifier
}

/** `isTold` says whether a mail went out to each address of the user. The reset stands either way. */
export async function resetFactors(site: ResetSite, input: AboutUser): Promise<{ isTold: boolean }> {
  const { settings, store } = site
  if (settings.NUXT_AUTH_PROVIDER?.toLowerCase() !== 'local') throw err('ERR_CONFLICT', inEnglish('error.factorsElsewhere'))
  if (!store.recordFactorReset) throw unsupportedError('recordFactorReset')
  const user = await store.getUser(input.userId)
  const accounts = user?.accounts.filter(({ provider }) => provider === 'local') ?? []
  if (user && accounts.length === 0) throw err('ERR_CONFLICT', inEnglish('error.noLocalAccount'))

  await store.recordFactorReset(input)
  for (const { providerUserId } of accounts) {
    await resetAccount(site, providerUserId).catch((cause: unknown) => {
      throw isGatehouseError(cause) ? cause : authError('provider', inEnglish('outage.accounts'), cause)
    })
  }

  const addresses = accounts.flatMap(({ email, isActive }) => email !== null && isActive ? [email] : [])
  const deliveries = await Promise.all(addresses.map(address => tellUser(site, address)))
  return { isTold: deliveries.length > 0 && deliveries.every(Boolean) }
}

/** Sessions end first, so that an intruder cannot add a factor in between, and again, for one who has signed in with theirs. */
async function resetAccount(site: ResetSite, id: string): Promise<void> {
  await endSessions(site, id)
  await removeFactors(site.settings, site.place, id, site.rootDir)
  await endSessions(site, id)
}

async function endSessions({ settings, place, rootDir }: ResetSite, id: string): Promise<void> {
  const deletion = place === 'postgres'
    ? queryPostgres(settings, table => `DELETE FROM ${table('identity_session')} WHERE "userId" = $1`, id)
    : inFile(settings, rootDir, db => db.transaction('write', async () => db.statement('DELETE FROM session WHERE userId = ?').run(id)))
  await deletion.finally(() => noteChanges([id]))
}

async function tellUser({ notifier, url }: ResetSite, to: string): Promise<boolean> {
  if (!notifier) return false
  // The site's language, since the request's is the administrator's.
  const t = wordingForMail(undefined)
  try {
    await notifier.send({ to, subject: t('mail.factorsReset.subject'), text: t('mail.factorsReset.text', { site: url }) })
    return notifier.channel !== 'console'
  }
  catch (error) {
    reportError(error)
    return false
  }
}
