import { registerAuthClient } from '../registered'
import { followClerkSession } from './follow-session'
import { useSessionControls } from './session-controls'
import { installVuePlugin } from './vue-plugin'
import screens from '#gatehouse/clerk-screens'

export function startClerk(): void {
  installVuePlugin()
  registerAuthClient({ id: 'clerk', ...screens.clerk, ...useSessionControls() })
  if (import.meta.client) followClerkSession()
}
