import { execFile } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { systemEnvironment } from '../../scripts/launcher/build-environment'
import { linkTree } from '../launcher/checkout'
import { ROOT_DIR } from '../support/builds'

export const IS_GIT_INSTALL = process.env.GATEHOUSE_TEST_INSTALL === 'git'

/** What the app itself asks for. */
const APP_PACKAGES = ['nuxt', 'typescript', 'vue-tsc', 'vitest', '@playwright/test', '@types/node', 'zod']
const LOCKED = JSON.parse(readFileSync(join(ROOT_DIR, 'package-lock.json'), 'utf8')).packages

/** A new folder outside the checkout, with the package installed and the files of `app/`. */
export async function installConsumer() {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'gatehouse-consumer-')))
  const devDependencies = Object.fromEntries(APP_PACKAGES.map(name => [name, LOCKED[`node_modules/${name}`].version]))
  const references = ['app', 'server', 'shared', 'node'].map(name => ({ path: `./.nuxt/tsconfig.${name}.json` }))
  writeFileSync(join(dir, 'package.json'), JSON.stringify({ name: 'acme', private: true, type: 'module', devDependencies }))
  writeFileSync(join(dir, 'tsconfig.json'), JSON.stringify({ files: [], references }))
  await (IS_GIT_INSTALL ? installFromGit(dir) : installTarball(dir))
  cpSync(join(import.meta.dirname, 'app'), dir, { recursive: true })
  return dir
}

/** Runs a command of an installed package in the app, with none of the caller's settings. Gives its output. */
export function runIn(dir, [command, ...args], env = {}) {
  return runNode(dir, [join(dir, 'node_modules/.bin', command), ...args], env)
}

/** The modules, pages and components that a build of the app would hold. */
export async function describeApp(dir, env = {}) {
  return JSON.parse((await runNode(dir, [join(import.meta.dirname, 'describe-app.mjs')], env)).trim().split('\n').at(-1))
}

function runNode(dir, args, env) {
  return run(process.execPath, args, dir, { ...systemEnvironment(process.env), NO_COLOR: '1', NUXT_TELEMETRY_DISABLED: '1', ...env })
}

async function run(command, args, cwd, env = process.env) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, env, maxBuffer: Infinity }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`)
  })
  return stdout
}

function installFromGit(dir) {
  return run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', `git+${pathToFileURL(ROOT_DIR)}`], dir)
}

/** Needs no registry: what the packed manifest declares is linked from the checkout, and nothing else is. */
async function installTarball(dir) {
  const [{ filename }] = JSON.parse(await run('npm', ['pack', '--json', '--pack-destination', dir], ROOT_DIR))
  const home = join(dir, 'node_modules/nuxt-gatehouse')
  mkdirSync(home, { recursive: true })
  await run('tar', ['-xzf', filename, '-C', home, '--strip-components=1'], dir)

  const manifest = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'))
  const needed = new Set()
  for (const name of [...APP_PACKAGES, ...dependenciesOf(manifest)]) collect(name, '', needed)
  // A nested package comes along inside its parent.
  const topLevel = [...needed].filter(path => !path.includes('/node_modules/'))
  for (const path of topLevel) linkTree(join(ROOT_DIR, path), join(dir, path))

  mkdirSync(join(dir, 'node_modules/.bin'))
  for (const [path, { bin = {} }] of [['node_modules/nuxt-gatehouse', manifest], ...APP_PACKAGES.map(name => [`node_modules/${name}`, LOCKED[`node_modules/${name}`]])]) {
    for (const [command, file] of Object.entries(bin)) symlinkSync(join(dir, path, file), join(dir, 'node_modules/.bin', command))
  }
}

function dependenciesOf({ dependencies, optionalDependencies, peerDependencies = {}, peerDependenciesMeta = {} }) {
  return [...Object.keys({ ...dependencies, ...optionalDependencies }), ...Object.keys(peerDependencies).filter(name => !peerDependenciesMeta[name]?.optional)]
}

/** Adds the folder in which Node would find `name` from the package at `from`, and all that it needs in turn. */
function collect(name, from, needed) {
  const path = `${from && `${from}/`}node_modules/${name}`
  if (!LOCKED[path] && from) return collect(name, from.slice(0, Math.max(0, from.lastIndexOf('/node_modules/'))), needed)
  // The lockfile also lists the binaries of other platforms.
  if (needed.has(path) || !existsSync(join(ROOT_DIR, path))) return
  needed.add(path)
  for (const dependency of dependenciesOf(LOCKED[path])) collect(dependency, path, needed)
}
