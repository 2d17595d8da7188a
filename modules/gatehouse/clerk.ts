import process from 'node:process'
import { addPlugin, addServerPlugin, createResolver, installModule } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import type { Selection } from './selection'

const CLERK_RUNTIME = /[\\/]@clerk[\\/]nuxt[\\/]dist[\\/]runtime[\\/]/

/** Adds Clerk to a build that selected it. Keys are left to run time. */
export async function installClerk(nuxt: Nuxt, { isHeadless }: Selection, pagesPrefix: string): Promise<void> {
  const { resolve, resolvePath } = createResolver(import.meta.url)

  // Without keys, "keyless" development mode would register an application with Clerk and edit the project's files.
  process.env.NUXT_PUBLIC_CLERK_KEYLESS_DISABLED = '1'

  await installModule(await resolvePath('@clerk/nuxt'), {
    // The provider verifies each request, once. Clerk's middleware would run after it and overwrite the result.
    skipServerMiddleware: true,
    telemetry: { disabled: true },
    signInUrl: `${pagesPrefix}/sign-in`,
    signUpUrl: `${pagesPrefix}/sign-up`,
  }, nuxt)

  // Clerk's `useSession` would silently shadow ours. It stays available from `@clerk/nuxt/composables`.
  nuxt.hook('imports:extend', (imports) => {
    const kept = imports.filter(item => item.name !== 'useSession' || !CLERK_RUNTIME.test(item.from))
    imports.splice(0, imports.length, ...kept)
  })

  // The module's plugin starts Clerk even when another provider is selected at run time. Ours asks first.
  nuxt.options.plugins = nuxt.options.plugins.filter(plugin => !CLERK_RUNTIME.test(typeof plugin === 'string' ? plugin : plugin.src))
  nuxt.options.alias['#gatehouse/clerk-screens'] = resolve('../../app/providers', isHeadless ? 'no-screens' : 'clerk/screens')
  addPlugin(resolve('../../app/providers/clerk/plugin'))
  addServerPlugin(resolve('../../server/auth/providers/clerk/plugin'))
}
