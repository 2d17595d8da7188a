import { execFile } from 'node:child_process'
import { cpSync, mkdtempSync, realpathSync, renameSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { runIn } from '../consumer/install'
import { ROOT_DIR } from '../support/builds'

// A release that is only days old may be listed and not yet installable.
const WEEK_MINUTES = 7 * 24 * 60
const INSTALL = {
  npm: ['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', `--before=${new Date(Date.now() - WEEK_MINUTES * 60_000).toISOString()}`],
  pnpm: ['npx', '--yes', 'pnpm@11.9', 'add', '--prefer-offline', '--config.updateNotifier=false', `--config.minimumReleaseAge=${WEEK_MINUTES}`],
}

/** The app in `before/`, outside the checkout, with the tarball installed and not yet extended. */
export async function installGuest(name, packageManager) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), `gatehouse-${name}-`)))
  const copy = folder => cpSync(join(import.meta.dirname, name, folder), dir, { recursive: true })
  copy('before')
  const [{ filename }] = JSON.parse(await run(['npm', 'pack', '--json', '--pack-destination', dir], ROOT_DIR))
  await run([...INSTALL[packageManager], `./${filename}`], dir)

  /** Gives the folder of the build. */
  async function build(label, env) {
    await runNuxt(dir, ['build'], env)
    renameSync(join(dir, '.output'), join(dir, `.output-${label}`))
    return join(dir, `.output-${label}`)
  }
  return { dir, copy, build, remove: () => rmSync(dir, { recursive: true }) }
}

function runNuxt(dir, args, env) {
  return runIn(dir, ['../nuxt/bin/nuxt.mjs', ...args], env)
}

export function runGatehouse(dir, args, env) {
  return runIn(dir, ['../nuxt-gatehouse/bin/gatehouse.mjs', ...args], env)
}

async function run([command, ...args], cwd) {
  const { stdout } = await promisify(execFile)(command, args, { cwd, maxBuffer: Infinity }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`)
  })
  return stdout
}
