// What `#gatehouse/build` means where no build supplies it, so that a test or a script can import the server's files.
import type { H3Event } from 'h3'
import type { Parts } from '../modules/gatehouse/selection'

export const authEnabled = true
export const leftOut: Parts = { providers: [], stores: [], notifiers: [] }
export const unselectedProviders: string[] = []

/** The route kit fills this in from the app's `nuxt.config.ts`. */
export const runtimeConfig: Record<string, unknown> = {}

export const useRuntimeConfig = (): object => runtimeConfig
export const getRouteRules = (_event: H3Event): object => ({})
