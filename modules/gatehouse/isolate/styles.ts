import { createRequire } from 'node:module'
import { addTemplate, addVitePlugin } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { ownPath } from '../paths'
import { scopeStylesheet } from './scope-stylesheet'

interface Ui {
  /** Nuxt UI's `runtime` folder. */
  uiRuntime: string
  /** The app uses Nuxt UI too, and has a stylesheet with its theme. */
  isAppsUi: boolean
}

interface VitePlugin {
  name?: string
  transform?: { filter?: { id?: { include?: RegExp[] } } }
}

const OWN_SHEET = /\/gatehouse\/runtime\/isolated\/styles\.css(?:\?|$)/

/** Builds a stylesheet of our own, which loads with our components and reaches only what is inside them. */
export function isolateStyles(nuxt: Nuxt, ui: Ui): void {
  const { dst } = addTemplate({ filename: 'gatehouse/isolated.css', write: true, getContents: () => describeSheet(ui) })
  nuxt.options.alias['#gatehouse/styles'] = dst
  addVitePlugin({
    name: 'gatehouse:scope-stylesheet',
    transform: { filter: { id: OWN_SHEET }, handler: css => ({ code: scopeStylesheet(css, { standsAlone: !ui.isAppsUi }), map: null }) },
  })

  if (ui.isAppsUi) hideFromAppsTailwind(nuxt)
  else confineTailwind(nuxt)
  hideFromUnoCss(nuxt, ui)
}

function describeSheet({ uiRuntime, isAppsUi }: Ui): string {
  const quote = JSON.stringify
  // By path, since under pnpm the app cannot see our dependencies.
  const tailwind = (file: string): string => quote(ownDependency(`tailwindcss/${file}.css`))
  const ui = quote(`${uiRuntime}/index.css`)
  const rules = isAppsUi
    ? [
        '@layer theme, base, components, utilities;',
        // As references, so that each variable keeps the value that the app's theme gives it.
        `@import ${tailwind('theme')} theme(reference);`,
        `@import ${tailwind('utilities')} layer(utilities) source(none);`,
        `@import ${ui};`,
      ]
    : [`@import ${tailwind('index')} source(none);`, `@import ${ui};`, `@import ${quote(ownPath('app/assets/contrast.css'))};`]
  return [...rules, `@source ${quote(ownPath('app'))};`].join('\n')
}

function ownDependency(specifier: string): string {
  return createRequire(ownPath('package.json')).resolve(specifier).replaceAll('\\', '/')
}

/** Nuxt UI has Tailwind read every layer, which would put our classes into the app's stylesheet. */
function hideFromAppsTailwind(nuxt: Nuxt): void {
  const template = nuxt.options.build.templates.find(({ filename }) => filename === 'ui.css')
  const getContents = template?.getContents
  if (!template || !getContents) return
  template.getContents = async data => (await getContents(data)).split('\n').filter(line => !line.includes(ownPath('app'))).join('\n')
}

/** Nuxt UI hands every stylesheet to Tailwind, which would take over the `@apply` and `theme()` of the app's own tools. */
function confineTailwind(nuxt: Nuxt): void {
  nuxt.hook('vite:extend', ({ config }) => {
    // Its hook ran before this one and added the last such list. An earlier one is the app's.
    const lists = (config.plugins ?? []).filter(entry => Array.isArray(entry)) as VitePlugin[][]
    for (const { transform } of lists.findLast(list => list[0]?.name?.startsWith('@tailwindcss/vite')) ?? []) {
      if (transform?.filter?.id) transform.filter.id.include = [OWN_SHEET]
    }
  })
}

/** UnoCSS reads every component of a build for class names. */
function hideFromUnoCss(nuxt: Nuxt, { uiRuntime, isAppsUi }: Ui): void {
  const onConfig = nuxt.hook as (name: string, change: (config: { content?: { pipeline?: false | { exclude?: unknown } } }) => void) => void
  onConfig('unocss:config', ({ content }) => {
    if (!content?.pipeline) return
    const folders = [ownPath('app'), ownPath('modules'), ...isAppsUi ? [] : [uiRuntime]]
    // `NuxtTime`, which we use, has a prop that UnoCSS takes for a class.
    content.pipeline.exclude = [content.pipeline.exclude ?? [], folders.map(startsWith), /\/nuxt-time\.vue/].flat()
  })
}

function startsWith(folder: string): RegExp {
  return new RegExp(`^${folder.replace(/[^\w/]/g, '\\$&')}/`)
}
