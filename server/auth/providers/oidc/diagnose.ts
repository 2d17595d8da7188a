import { parseSettings } from '../../settings/parse'
import type { RawSettings } from '../../settings/raw'
import { oidcSettings } from './settings'

export async function diagnoseOidc(settings: RawSettings): Promise<string> {
  const { discoverClient } = await import('./discovery')
  const { metadata, scopes } = await discoverClient(parseSettings(oidcSettings, settings))
  const signOut = metadata.end_session_endpoint
    ? 'can end its own session at sign-out'
    : 'has no end-session endpoint, so its own session outlives a sign-out'
  return `The issuer answers, and ${signOut}. Scopes: ${scopes.join(' ')}. Only a sign-in can test the client's id and secret.`
}
