import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { addServerTemplate, addTemplate, addTypeTemplate, getLayerDirectories } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { ownPath } from './paths'

const FILE_NAME = 'gatehouse.access.ts'

/** Hands the app's `gatehouse.access.ts`, or else the nearest layer's, to the server, the pages and the type checker. */
export function installAccessFile(nuxt: Nuxt): void {
  const file = getLayerDirectories(nuxt).map(({ root }) => join(root, FILE_NAME)).find(path => existsSync(path))
  const specifier = JSON.stringify(file?.replace(/\.ts$/, ''))
  const getContents = (): string => file ? `export { default } from ${specifier}` : 'export default {}'

  addServerTemplate({ filename: '#gatehouse/access', getContents })
  nuxt.options.alias['#gatehouse/app-access'] = addTemplate({ filename: 'gatehouse/access.ts', write: true, getContents }).dst
  nuxt.options.alias['nuxt-gatehouse/access'] = ownPath('shared/access/index')
  nuxt.options.watch.push(join(nuxt.options.rootDir, FILE_NAME))
  addTypeTemplate({
    filename: 'types/gatehouse-access.d.ts',
    getContents: () => `
      ${file ? `interface GatehouseRegister { access: typeof import(${specifier}).default }` : ''}
      declare module '#gatehouse/access' {
        const declaration: import('nuxt-gatehouse/access').AccessDeclaration
        export default declaration
      }`,
  }, { nitro: true, nuxt: true, shared: true })
  // Under node_modules a file is checked only if something imports it, and this one types `definePageMeta({ auth })`.
  addTypeTemplate({
    filename: 'types/gatehouse-pages.d.ts',
    getContents: () => `import ${JSON.stringify(ownPath('app/session/page-access'))}`,
  })
}
