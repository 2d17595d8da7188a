import { readFileSync } from 'node:fs'
import { relative } from 'node:path'
import { getLayerDirectories, useLogger } from 'nuxt/kit'
import type { Nuxt } from 'nuxt/schema'
import { findAccessFault } from './route-source'

/** Fails the build, before anything is bundled, if a layer has a server route that declares no access. */
export function enforceDeclaredAccess(nuxt: Nuxt): void {
  const serverDirectories = getLayerDirectories(nuxt).map(({ server }) => server.replace(/\/?$/, '/'))
  // `nuxt prepare` runs on install and before type checks, and must still write the types that a fix needs.
  const onlyWarns = nuxt.options.dev || nuxt.options._prepare
  let lastComplaint: string | undefined

  nuxt.hook('nitro:init', (nitro) => {
    function check(): void {
      // Nitro's own list, so that ignored and overridden files are judged as it judges them.
      const files = [...new Set(nitro.scannedHandlers.filter(({ middleware }) => !middleware).map(({ handler }) => handler))]
      const judged = files.filter(file => serverDirectories.some(directory => file.startsWith(directory)))
      const complaint = describeFaults(judged, nuxt.options.rootDir)
      if (complaint && !onlyWarns) throw new Error(complaint)
      if (complaint && complaint !== lastComplaint) useLogger('gatehouse').warn(complaint)
      lastComplaint = complaint
    }

    check()
    // Nitro scans again before it bundles, and by then a module may have written more routes.
    nitro.hooks.hook(nuxt.options.dev ? 'compiled' : 'rollup:before', check)
  })
}

function describeFaults(files: string[], rootDir: string): string | undefined {
  const lines = files.flatMap((file) => {
    const fault = findFaultInFile(file)
    return fault ? [`  ${relative(rootDir, file)}: ${fault}`] : []
  })
  if (lines.length === 0) return undefined
  return [
    'gatehouse.strict is on, and these server routes declare no access:',
    ...lines,
    'Write `export default defineAuthorizedHandler(access, handler)`, '
    + 'where access is a permission, \'signed-in\', \'service\' or \'public\'.',
  ].join('\n')
}

function findFaultInFile(file: string): string | undefined {
  try {
    return findAccessFault(readFileSync(file, 'utf8'), file)
  }
  catch (error) {
    return `it cannot be read: ${(error as Error).message}`
  }
}
