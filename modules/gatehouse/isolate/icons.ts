// Each function gives a file whose default export runs when one of our components appears.
import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import { addTemplate, normalizePlugin, resolveModule } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { ownPath } from '../paths'
import { replaceItems } from '../replace-items'

interface IconSet {
  icons: Record<string, unknown>
  aliases: Record<string, { parent: string }>
  width: number
  height: number
}

const isOfIconModule = (path: string): boolean => path.includes('/@nuxt/icon/')

function findIconPlugin(nuxt: Nuxt): string {
  return nuxt.options.plugins.map(normalizePlugin).find(({ src }) => isOfIconModule(src))!.src
}

/** For an app that has the icon module only through us: takes it off the app's pages. */
export function takeIconPlugin(nuxt: Nuxt): string {
  nuxt.hook('app:resolve', (app) => {
    app.plugins = app.plugins.filter(({ src }) => !isOfIconModule(src))
  })
  // Its component is global, so every page would be told to prefetch it. Nuxt UI imports the file itself.
  nuxt.hook('components:extend', components => replaceItems(components, components.filter(({ filePath }) => !isOfIconModule(filePath))))
  return findIconPlugin(nuxt)
}

/** For an app with its own: that would fetch our icons from a public service, or else put them on every page. */
export function bundleOurIcons(nuxt: Nuxt): string {
  const library = resolveModule('@iconify/vue', { url: pathToFileURL(findIconPlugin(nuxt)) })
  const getContents = (): string => [
    `import { addCollection } from ${JSON.stringify(library)}`,
    `export default () => addCollection(${JSON.stringify(pickOurIcons())})`,
  ].join('\n')
  return addTemplate({ filename: 'gatehouse/icons.mjs', getContents }).dst
}

function pickOurIcons(): object {
  const { icons, aliases, width, height } = createRequire(ownPath('package.json'))('@iconify-json/lucide/icons.json') as IconSet
  const files = readdirSync(ownPath('app'), { recursive: true, encoding: 'utf8' }).filter(file => /\.(?:vue|ts)$/.test(file))
  const names = files.flatMap(file => readFileSync(ownPath('app', file), 'utf8').match(/(?<=i-lucide-)[\w-]+/g) ?? [])
  return { prefix: 'lucide', width, height, icons: Object.fromEntries(names.map(name => [name, icons[aliases[name]?.parent ?? name]])) }
}
