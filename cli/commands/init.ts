import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { findPackage } from '../../modules/gatehouse/find-package'
import { findNuxtVersionFault } from '../../modules/gatehouse/nuxt-version'
import { err } from '../../shared/errors'
import { defineOperatorCommand, usageError } from '../command'
import type { Command } from '../command'
import { writeStarterFiles } from '../init/write'

export const init: Command = defineOperatorCommand({
  name: 'init',
  description: 'Write the files that an app needs to extend the layer, overwriting none',
  args: {},
  async run(_args, { rootDir }) {
    if (!existsSync(join(rootDir, 'package.json'))) {
      throw usageError('There is no package.json here. Run this in the folder of your Nuxt app.')
    }
    refuseOldNuxt(rootDir)
    const report = writeStarterFiles(rootDir)
    const steps = report.byHand.map(({ path, instruction }) => `  ${path}: ${instruction}`)
    return {
      json: report,
      lines: [
        ...report.written.map(path => `Wrote ${path}`),
        ...report.skipped.map(path => `Skipped ${path}, which exists`),
        ...steps.length > 0 ? ['', 'Left to do by hand:', ...steps] : [],
        '',
        'Next, run `npx nuxt dev` and open /sign-up.',
      ],
    }
  },
})

function refuseOldNuxt(rootDir: string): void {
  const folder = findPackage('nuxt', rootDir)
  if (!folder) return
  const { version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { version: string }
  const fault = findNuxtVersionFault(version)
  if (fault) throw err('ERR_SETTINGS', fault)
}
