import { clerkPlugin } from '@clerk/vue'
import type { PluginOptions } from '@clerk/vue'
import { useGatehousePaths } from '../../session/page-paths'
import { toRoutePath, withBasePath } from './flow-urls'
import { useNuxtApp, useRequestEvent, useRouter, useRuntimeConfig, useState } from '#imports'

type PublicConfig = PluginOptions & { jsUrl?: string, uiUrl?: string, clerkJSVersion?: string, clerkUIVersion?: string }

/** Does the work of the plugin in `@clerk/nuxt`, which can be neither skipped at run time nor told of a base path. */
export function installVuePlugin(): void {
  const router = useRouter()
  const paths = useGatehousePaths()
  const { app, public: publicConfig } = useRuntimeConfig()
  const config = publicConfig.clerk as unknown as PublicConfig
  const readInitialState = (): PluginOptions['initialState'] =>
    useRequestEvent()?.context.__clerk_initial_state as PluginOptions['initialState']
  const initialState = useState('clerk-initial-state', readInitialState)

  const options = {
    ...config,
    __internal_clerkJSUrl: config.jsUrl,
    __internal_clerkUIUrl: config.uiUrl,
    __internal_clerkJSVersion: config.clerkJSVersion,
    __internal_clerkUIVersion: config.clerkUIVersion,
    initialState: initialState.value,
    signInUrl: withBasePath(config.signInUrl ?? paths.page('/sign-in')),
    signUpUrl: withBasePath(config.signUpUrl ?? paths.page('/sign-up')),
    afterSignOutUrl: withBasePath(config.afterSignOutUrl ?? paths.page('/sign-in')),
    // Clerk reads redirect targets from the query too, and by default allows every sibling subdomain.
    allowedRedirectOrigins: config.allowedRedirectOrigins ?? (import.meta.client ? [location.origin] : []),
    routerPush: (to: string) => router.push(toRoutePath(to, app.baseURL, router.currentRoute.value, paths)),
    routerReplace: (to: string) => router.replace(toRoutePath(to, app.baseURL, router.currentRoute.value, paths)),
  }
  useNuxtApp().vueApp.use(clerkPlugin, options)
}
