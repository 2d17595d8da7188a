import { join } from 'node:path'
import { expect, it } from 'vitest'
import { z as zod3 } from 'zod/v3'
import { matchSecondCopies } from '../../modules/gatehouse/libraries'
import { findNuxtVersionFault, LOWEST_NUXT_VERSION } from '../../modules/gatehouse/nuxt-version'
import manifest from '../../package.json'
import { parseInput } from '../../shared/input'
import { scratchDir } from '../launcher/scratch-dir'

const OURS = 'node_modules/nuxt-gatehouse'
const NEEDS = { 'better-auth': { '@better-auth/core': '1' }, '@better-auth/core': { '@noble/hashes': '2' }, 'pg': { 'pg-protocol': '1' } }

function installed(...folders) {
  const dir = scratchDir({
    [`${OURS}/package.json`]: JSON.stringify({ dependencies: { 'zod': '4', 'jose': '6', 'better-auth': '1', 'pg': '8' } }),
    ...Object.fromEntries(folders.map(folder => [`${folder}/package.json`, JSON.stringify({ dependencies: NEEDS[folder.split('node_modules/').at(-1)] })])),
  })
  const matches = matchSecondCopies(dir, join(dir, OURS))
  return (folder, importer = OURS) => matches(join(dir, folder, 'index.js'), join(dir, importer, 'index.js'))
}

it('bundles our copy of a library that the app has too, and nothing that is shared', () => {
  const isBundled = installed('node_modules/zod', `${OURS}/node_modules/zod`, 'node_modules/jose')
  expect([`${OURS}/node_modules/zod`, 'node_modules/zod', 'node_modules/jose'].map(folder => isBundled(folder))).toEqual([true, false, false])
})

it('does the same for what a bundled library imports, and leaves other packages to Nitro', () => {
  const [auth, hashes, other] = [`${OURS}/node_modules/better-auth`, `${OURS}/node_modules/@noble/hashes`, 'node_modules/other/node_modules/@noble/hashes']
  const core = `${OURS}/node_modules/@better-auth/core`
  const isBundled = installed('node_modules/better-auth', 'node_modules/@noble/hashes', auth, core, hashes, other)
  expect([isBundled(auth), isBundled(core, auth), isBundled(hashes, core)]).toEqual([true, true, true])
  expect([isBundled('node_modules/@noble/hashes', 'server'), isBundled(other, 'node_modules/other')]).toEqual([false, false])
})

it('bundles a bundled library\'s dependency that the app shares, but not its peer', () => {
  const pg = `${OURS}/node_modules/pg`
  const isBundled = installed('node_modules/pg', pg, 'node_modules/pg-protocol', 'node_modules/pg-native')
  expect([isBundled(pg), isBundled('node_modules/pg-protocol', pg), isBundled('node_modules/pg-native', pg)]).toEqual([true, true, false])
})

it('keeps the name for our copy where only another module brings a second', () => {
  const isBundled = installed(`${OURS}/node_modules/zod`, 'node_modules/other/node_modules/zod')
  expect([isBundled('node_modules/other/node_modules/zod', 'node_modules/other'), isBundled(`${OURS}/node_modules/zod`)]).toEqual([true, false])
})

it('parses input with a schema of zod 3', () => {
  const schema = zod3.object({ title: zod3.string().trim() })
  expect(parseInput(schema, { title: ' Plan ' })).toEqual({ title: 'Plan' })
  expect(() => parseInput(schema, {})).toThrow('title: Required.')
})

it('supports the versions of Nuxt that the manifest admits', () => {
  expect(manifest.peerDependencies.nuxt).toBe(`^${LOWEST_NUXT_VERSION}`)
  const versions = ['3.21.11', '4.4.8', '4.5.0', '4.5.1', '4.7.1', '4.10.0', '4.8.0-29000000.abc']
  expect(versions.filter(findNuxtVersionFault)).toEqual(['3.21.11', '4.4.8', '4.5.0'])
})
