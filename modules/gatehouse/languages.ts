import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { addPlugin, addServerTemplate, addTemplate, addTypeTemplate, getLayerDirectories, hasNuxtModule } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { isLocale, listFallbacks } from '../../shared/messages/locale'
import { skipPrefetch } from './isolate/scripts'
import { ownPath } from './paths'

const BUILT_IN = new Map([['en', ownPath('shared/messages/en/index')], ['de', ownPath('shared/messages/de/index')]])
const APP_FILE = /^gatehouse\.messages\.(.+)\.ts$/
const FOLDER = 'gatehouse/languages'

/** For each language, the files that make it up. A later one replaces the texts of an earlier one. */
export function findLanguages(roots: string[]): Map<string, string[]> {
  const files = [...BUILT_IN]
  for (const root of roots.toReversed()) {
    for (const name of readdirSync(root)) {
      const code = APP_FILE.exec(name)?.[1]
      if (code === undefined) continue
      if (!isLanguageTag(code)) throw new Error(`${name} names no language. Write it like gatehouse.messages.pt-BR.ts.`)
      files.push([code, join(root, name.replace(/\.ts$/, ''))])
    }
  }
  const codes = [...new Set(files.map(([code]) => code))]
  return new Map(codes.map((code) => {
    const fallbacks = listFallbacks(code, codes)
    // A built-in language is whole, so nothing behind it is loaded.
    const needed = fallbacks.slice(0, fallbacks.findIndex(name => BUILT_IN.has(name)) + 1)
    return [code, needed.toReversed().flatMap(name => files.filter(([own]) => own === name).map(([, file]) => file))]
  }))
}

function isLanguageTag(code: string): boolean {
  try {
    return isLocale(code) && Intl.getCanonicalLocales(code)[0] === code
  }
  catch {
    return false
  }
}

/** Hands the languages to the server, and each as a chunk of its own to our pages. */
export function installLanguages(nuxt: Nuxt, siteLocale: string): void {
  const languages = findLanguages(getLayerDirectories(nuxt).map(({ root }) => root))
  const codes = [...languages.keys()]
  if (!isLanguageTag(siteLocale) || (!siteLocale.startsWith('en') && listFallbacks(siteLocale, codes)[0] === 'en')) {
    throw new Error(`gatehouse.locale is "${siteLocale}". Choose one of ${codes.join(', ')}, or add gatehouse.messages.<locale>.ts.`)
  }
  const files = [...new Set([...languages.values()].flat())]
  function importAll(some: string[]): string {
    return some.map(file => `import file${files.indexOf(file)} from ${JSON.stringify(file)}\n`).join('')
  }
  const merge = (some: string[]): string => `{ ${some.map(file => `...file${files.indexOf(file)}`).join(', ')} }`

  addServerTemplate({
    filename: '#gatehouse/messages',
    getContents: () => `${importAll(files)}export default {
      siteLocale: ${JSON.stringify(siteLocale)},
      messagesByCode: { ${[...languages].map(([code, own]) => `'${code}': ${merge(own)}`).join(', ')} },
    }`,
  })
  for (const [code, own] of languages) {
    const getContents = (): string => `${importAll(own)}export default { code: '${code}', messages: ${merge(own)} }`
    addTemplate({ filename: `${FOLDER}/${code}.mjs`, write: true, getContents })
  }
  const loaders = codes.map(code => `'${code}': () => import('./${code}.mjs')`).join(', ')
  const index = addTemplate({
    filename: `${FOLDER}/index.ts`,
    write: true,
    getContents: () => `
      import type { Language } from ${JSON.stringify(ownPath('shared/messages/wording'))}
      export default { ${loaders} } as Record<string, () => Promise<{ default: Language }>>`,
  })
  nuxt.options.alias['#gatehouse/languages'] = index.dst
  nuxt.options.alias['nuxt-gatehouse/messages'] = ownPath('shared/messages/index')
  declareTypes(files)

  // Nuxt would have a page prefetch every language. The id of a generated file is percent-encoded.
  skipPrefetch(nuxt, id => id.includes(FOLDER) || id.includes(encodeURIComponent(FOLDER)))
}

/** Has pages tell the server their locale. An app that names none needs none of it. */
export function announceLocale(nuxt: Nuxt, siteLocale: string | undefined): void {
  if (!siteLocale && !hasNuxtModule('@nuxtjs/i18n', nuxt)) return
  const config = nuxt.options.runtimeConfig.public as { auth?: object }
  config.auth = { locale: siteLocale ?? '', ...config.auth }
  addPlugin(ownPath('modules/gatehouse/runtime/announce-locale.ts'))
}

/** Importing the app's files is what has them checked. */
function declareTypes(files: string[]): void {
  addTypeTemplate({
    filename: 'types/gatehouse-messages.d.ts',
    getContents: () => `
      ${files.map((file, at) => `type GatehouseMessages${at} = typeof import(${JSON.stringify(file)})`).join('\n')}
      declare module '#gatehouse/messages' {
        const languages: { siteLocale: string, messagesByCode: Record<string, import('nuxt-gatehouse/messages').Messages> }
        export default languages
      }`,
  }, { nitro: true, nuxt: true })
}
