import { joinURL } from 'ufo'
import { readAddress } from '../../cli/environment/address'
import type { Address } from '../../cli/environment/address'
import { resolveEnvironment } from '../../cli/environment/resolve'
import { readSiteWithPages } from '../../cli/environment/site'
import { explain } from '../../cli/failure'
import { findSelectedStore, openStore, selectedStoreId } from '../../cli/store'
import { DEFAULT_PROVIDER } from '../../modules/gatehouse/selection'
import { issueSetupLink } from '../../server/auth/links/setup-link'
import type { RawSettings } from '../../server/auth/settings/raw'
import { runCommand } from './command'
import type { Command } from './command'
import { healthUrl, waitForAnswer } from './health'
import { requireFreePort } from './port'
import { ROOT_DIR, say } from './script'

/** Does what must come before serving, and gives the command that serves. */
export type PrepareServer = (env: RawSettings, address: Address) => Command | Promise<Command>

/** What `npm start` and `npm run dev` share: settle the settings, serve until stopped, and say where. */
export async function launch(prepareServer: PrepareServer): Promise<void> {
  const { env, notes } = resolveEnvironment(ROOT_DIR, process.env)
  const address = readAddress(env)
  await requireFreePort(address)
  for (const note of notes) say(note)
  if (env.SSR_AUTH_ENABLED === 'true') say(`Running on ${env.NUXT_AUTH_PROVIDER ?? DEFAULT_PROVIDER} and ${selectedStoreId(env)}.`)

  const command = await prepareServer(env, address)
  const serving = new AbortController()
  const [{ exitCode }] = await Promise.all([
    runCommand(command).finally(() => serving.abort()),
    announce(env, address, serving.signal),
  ])
  process.exitCode = exitCode
}

async function announce(env: RawSettings, address: Address, signal: AbortSignal): Promise<void> {
  const basePath = env.NUXT_APP_BASE_URL ?? '/'
  const status = await waitForAnswer(healthUrl(address, basePath), signal)
  if (status === undefined) return
  if (status === 200) await offerSetupLink(env)

  const url = joinURL(URL.parse(env.NUXT_PUBLIC_SITE_URL ?? '')?.origin ?? `http://localhost:${address.port}`, basePath)
  say(status === 200 ? `Ready at ${url}` : `Running at ${url}, but /api/health answers ${status}. The log above has the cause.`)
}

/** Prints a setup link while there is no administrator. It never throws: the server is up, and should stay so. */
async function offerSetupLink(env: RawSettings): Promise<void> {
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
