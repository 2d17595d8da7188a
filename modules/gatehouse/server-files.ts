import { existsSync, readdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { addServerTemplate, addTypeTemplate, getLayerDirectories, useNitro } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { ownPath } from './paths'

const SOURCE_FILE = /(?<!\.d|\.test|\.spec)\.m?[jt]s$/

type ListFiles = () => { name: string, path: string }[]

export function installPolicyFiles(nuxt: Nuxt): void {
  installFolder(nuxt, 'policies')
  nuxt.options.alias['nuxt-gatehouse/policy'] = ownPath('shared/policies/index')
}

export function installResourceFiles(nuxt: Nuxt): void {
  const listFiles = installFolder(nuxt, 'resources')
  nuxt.options.alias['nuxt-gatehouse/drizzle'] = ownPath('drizzle/index')

  // For pages too: `$fetch` takes its types from the routes, which are then checked along with them.
  addTypeTemplate({
    filename: 'types/gatehouse-rows.d.ts',
    getContents() {
      const exported = listFiles().map(({ path }) => `typeof import(${JSON.stringify(path.replace(/\.m?[jt]s$/, ''))})`)
      return `
        type GatehouseRowsOf<File> = File extends { default: { kind: infer Kind extends string, load: (...args: never) => infer Rows } }
          ? { [Name in Kind]: Awaited<Rows> extends readonly (infer Row)[] ? Row : never }
          : {}
        type GatehouseFoundRows = ${['{}', ...exported.map(file => `GatehouseRowsOf<${file}>`)].join(' & ')}
        interface GatehouseRows extends GatehouseFoundRows {}`
    },
  }, { nitro: true, nuxt: true })
}

/** Hands the server the files in that folder of each layer's `server/`, as `#gatehouse/<folder>`. */
function installFolder(nuxt: Nuxt, folder: string): ListFiles {
  const directories = getLayerDirectories(nuxt).map(({ server }) => join(server, folder))
  const listFiles: ListFiles = () => directories.filter(directory => existsSync(directory)).flatMap((directory) => {
    const names = readdirSync(directory, { recursive: true, encoding: 'utf8' }).filter(name => SOURCE_FILE.test(name))
    return names.sort().map(name => ({ name, path: join(directory, name) }))
  })

  addServerTemplate({
    filename: `#gatehouse/${folder}`,
    getContents() {
      const files = listFiles()
      return [
        ...files.map(({ path }, at) => `import * as file${at} from ${JSON.stringify(path)}`),
        // A list, since two layers may each have a file of one name.
        `export default [${files.map(({ name }, at) => `[${JSON.stringify(name)}, file${at}]`).join(', ')}]`,
      ].join('\n')
    },
  })
  addTypeTemplate({
    filename: `types/gatehouse-${folder}.d.ts`,
    getContents: () => `declare module '#gatehouse/${folder}' {
      const files: [name: string, exported: object][]
      export default files
    }`,
  }, { nitro: true, nuxt: true })

  // Nitro follows edits by itself; only a file that comes or goes changes the list.
  nuxt.hook('builder:watch', async (change, path) => {
    const isInFolder = directories.some(directory => resolve(nuxt.options.srcDir, path).startsWith(directory))
    if (change !== 'change' && isInFolder) await useNitro().hooks.callHook('rollup:reload')
  })
  return listFiles
}
