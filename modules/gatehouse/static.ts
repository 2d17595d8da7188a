import { addImportsDir, addRouteMiddleware } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { isInside, ownPath } from './paths'
import { replaceItems } from './replace-items'

const SIGNED_OUT = ownPath('modules/gatehouse/runtime/signed-out')

/** Leaves all of Gatehouse's `app/` and `server/` out of the build. Other layers stay whole, and find nobody signed in. */
export function leaveOutAuth(nuxt: Nuxt): void {
  const isForeign = (path: string | undefined | null): boolean => !isInside(path, 'app')

  addImportsDir(`${SIGNED_OUT}/composables`)
  addRouteMiddleware({ name: 'close-guarded-pages', path: `${SIGNED_OUT}/close-guarded-pages.ts`, global: true })
  nuxt.hook('components:extend', (components) => {
    const can = components.find(({ filePath }) => filePath === ownPath('app/components/Can.vue'))
    if (can) can.filePath = `${SIGNED_OUT}/Can.vue`
    replaceItems(components, components.filter(({ filePath }) => isForeign(filePath)))
  })
  nuxt.hook('imports:dirs', directories => replaceItems(directories, directories.filter(isForeign)))
  nuxt.hook('app:resolve', (app) => {
    app.plugins = app.plugins.filter(({ src }) => isForeign(src))
    app.middleware = app.middleware.filter(({ path }) => isForeign(path))
  })
  nuxt.hook('nitro:config', (nitro) => {
    nitro.scanDirs = nitro.scanDirs?.filter(directory => !isInside(directory, 'server'))
    // Nitro always scans its source directory; this one has nothing for it to find.
    if (isInside(nitro.srcDir, 'server')) nitro.srcDir = ownPath('modules/gatehouse')
  })
}
