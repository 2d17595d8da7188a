import type { AuthScreens } from './auth-client'

/** What a headless build has in place of each `screens.ts`. */
const screens: AuthScreens = {}

export default screens
