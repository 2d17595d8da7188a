import { join } from 'node:path/posix'
import { addRouteMiddleware, addTemplate, hasNuxtModule } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { isInside, ownPath } from '../paths'
import { replaceItems } from '../replace-items'
import type { Selection } from '../selection'
import { appLists } from '../ui'
import { bundleOurIcons, takeIconPlugin } from './icons'
import { deferOurScripts } from './scripts'
import { isolateStyles } from './styles'

const RUNTIME = ownPath('modules/gatehouse/runtime/isolated')

/** `gatehouse.isolate`: keeps our interface, and the libraries that it brings, off the app's own pages. */
export function isolate(nuxt: Nuxt, { isHeadless, isStatic }: Selection): void {
  nuxt.hook('app:resolve', (app) => {
    app.configs = app.configs.filter(path => !isInside(path, 'app'))
  })
  deferOurScripts(nuxt)
  if (!isStatic) loadSessionOnDemand(nuxt)
  if (isHeadless) return

  isolateUi(nuxt)
  const path = join(RUNTIME, 'keep-headers-apart.ts')
  if (!isStatic) addRouteMiddleware({ name: 'gatehouse-headers', path, global: true }, { prepend: true })
}

function loadSessionOnDemand(nuxt: Nuxt): void {
  nuxt.hook('app:resolve', (app) => {
    const plugin = app.plugins.find(({ src }) => src === ownPath('app/plugins/gatehouse.client.ts'))
    const guard = app.middleware.find(({ path }) => path === ownPath('app/middleware/00.gatehouse.global.ts'))
    if (plugin) plugin.src = join(RUNTIME, 'on-demand.client.ts')
    if (guard) guard.path = join(RUNTIME, 'on-demand.middleware.ts')
  })
}

function isolateUi(nuxt: Nuxt): void {
  const isAppsUi = appLists(nuxt, '@nuxt/ui')
  const isAppsIcons = appLists(nuxt, '@nuxt/icon')
  const rootClass = nuxt.options.app.rootAttrs.class

  const ownConfig = isAppsUi ? {} : { ui: { colors: { primary: 'indigo', neutral: 'zinc' } } }
  // In place of our `app.config.ts`, which would outrank the defaults that the app's Nuxt UI has.
  Object.assign(nuxt.options.appConfig, { gatehouse: { name: 'Gatehouse' }, ...ownConfig, ...nuxt.options.appConfig })

  // By then Nuxt UI is installed, and these hooks run after its own.
  nuxt.hook('modules:done', () => {
    const uiRuntime = nuxt.options.alias['#ui']!
    isolateStyles(nuxt, { uiRuntime, isAppsUi })
    replaceComponents(nuxt)
    const icons = isAppsUi || isAppsIcons ? bundleOurIcons(nuxt) : takeIconPlugin(nuxt)
    installStarters(nuxt, isAppsUi ? [icons] : [icons, join(RUNTIME, 'palette.ts')])
    if (isAppsUi) return nameUiComponentsAsWeDo(nuxt, uiRuntime)

    nuxt.options.app.rootAttrs.class = rootClass
    withdrawGlobals(nuxt, uiRuntime)
  })
}

function replaceComponents(nuxt: Nuxt): void {
  const replacements = new Map([[ownPath('app/components/gatehouse/Scope.ts'), join(RUNTIME, 'Scope.ts')]])
  // The app decides between light and dark, and may offer no choice.
  if (!hasNuxtModule('@nuxtjs/color-mode')) {
    replacements.set(ownPath('app/components/gatehouse/ColorMode.vue'), ownPath('modules/gatehouse/runtime/empty-page.ts'))
  }

  nuxt.hook('components:extend', (components) => {
    for (const component of components) component.filePath = replacements.get(component.filePath) ?? component.filePath
  })
}

/** Our templates say `UButton`, whichever `ui.prefix` the app has chosen. */
function nameUiComponentsAsWeDo(nuxt: Nuxt, uiRuntime: string): void {
  const { prefix = 'U' } = (nuxt.options as { ui?: { prefix?: string } }).ui ?? {}
  if (prefix === 'U') return
  nuxt.hook('components:extend', (components) => {
    for (const component of components.filter(({ filePath, global }) => filePath.startsWith(uiRuntime) && !global)) {
      const name = component.pascalName.slice(prefix.length)
      components.push({ ...component, pascalName: `U${name}`, kebabName: `u-${name}` })
    }
  })
}

/** Nuxt UI's plugins run on every page, and its auto-imports would take names, such as `useToast`, from the app's own library. */
function withdrawGlobals(nuxt: Nuxt, uiRuntime: string): void {
  nuxt.hook('app:resolve', (app) => {
    app.plugins = app.plugins.filter(({ src }) => !src.startsWith(uiRuntime) && !src.endsWith('/ui-i18n.mjs'))
  })
  nuxt.hook('imports:dirs', directories => replaceItems(directories, directories.filter(directory => !directory.startsWith(uiRuntime))))
  nuxt.hook('imports:extend', imports => replaceItems(imports, imports.filter(({ from }) => !from.startsWith(uiRuntime))))
}

/** What would be plugins, and runs instead when one of our components appears. */
function installStarters(nuxt: Nuxt, files: string[]): void {
  const getContents = (): string => [
    ...files.map((file, at) => `import starter${at} from ${JSON.stringify(file)}`),
    `export default [${files.map((_file, at) => `starter${at}`)}]`,
  ].join('\n')
  nuxt.options.alias['#gatehouse/starters'] = addTemplate({ filename: 'gatehouse/starters.mjs', getContents }).dst
}
