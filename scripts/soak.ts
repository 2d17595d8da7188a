import { spawnSync } from 'node:child_process'
import { cpSync, globSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { err } from '../shared/errors'
import { packageCommand, runStep } from './launcher/command'
import type { Command } from './launcher/command'
import { ROOT_DIR, runScript, say } from './launcher/script'

const FULL_DISK = 'full-disk.soak.ts'

function chooseFiles(names: string[]): string[] {
  const all = globSync('*.soak.ts', { cwd: join(ROOT_DIR, 'tests/soak') })
  const chosen = all.filter(file => names.length === 0 || names.some(name => `tests/soak/${file}`.includes(name)))
  if (chosen.length === 0) throw err('ERR_SETTINGS', `No soak is named ${names.join(' or ')}. There are ${all.join(', ')}.`)
  return chosen
}

/**
 * The mount is in a namespace of the command's own: nobody else sees it, and it ends with the command.
 * Root is the only user there, so Postgres cannot run in it.
 */
function withSmallDisk(command: Command, directory: string): Command {
  const mounting = ['--map-root-user', '--mount', 'sh', '-c', 'mount -t tmpfs -o size=8m tmpfs "$0" && exec "$@"', directory]
  mkdirSync(directory)
  if (spawnSync('unshare', [...mounting, 'true']).status === 0) {
    return { file: 'unshare', args: [...mounting, command.file, ...command.args], env: { ...command.env, SOAK_SMALL_DISK: directory } }
  }
  say('The full disk is skipped: it needs Linux, with user namespaces and unshare.')
  return command
}

// `npm run soak -- crashes` runs one file, and options for vitest may follow. SOAK_SEED chooses another order of events.
await runScript(async () => {
  const args = process.argv.slice(2)
  const firstOption = args.findIndex(arg => arg.startsWith('-'))
  const options = firstOption === -1 ? [] : args.splice(firstOption)
  const files = chooseFiles(args)
  await runStep(packageCommand('jiti', ['tests/support/build.ts', 'probe'], process.env))

  const scratchDir = mkdtempSync(join(tmpdir(), 'gatehouse-soak-'))
  process.on('exit', () => rmSync(scratchDir, { recursive: true, force: true }))
  // A copy, so that a build made meanwhile does not pull files from under the servers.
  const output = join(scratchDir, 'output')
  cpSync(join(ROOT_DIR, '.test/builds/probe/output'), output, { recursive: true, verbatimSymlinks: true })

  const env = { ...process.env, SOAK_OUTPUT: output, SOAK_SMALL_DISK: undefined, VITE_CONFIG_NATIVE_IGNORE_WARNING: 'true' }
  const soak = (...chosen: string[]): Command =>
    packageCommand('vitest', ['run', '--config', 'tests/soak/vitest.config.ts', ...chosen, ...options], env)
  const others = files.filter(file => file !== FULL_DISK)
  if (files.includes(FULL_DISK)) await runStep(withSmallDisk(soak(FULL_DISK), join(scratchDir, 'disk')))
  if (others.length > 0) await runStep(soak(...others))
})
