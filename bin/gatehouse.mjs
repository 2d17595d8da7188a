#!/usr/bin/env node
// @ts-check
import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { createJiti } from 'jiti'

const MIN_NODE_MAJOR = 22
const args = process.argv.slice(2)

if (Number.parseInt(process.versions.node) >= MIN_NODE_MAJOR) {
  const { main } = /** @type {typeof import('../cli/main')} */ (await createJiti(import.meta.url).import('../cli/main'))
  process.exitCode = await main(args)
}
else {
  process.exitCode = runUnderNewerNode()
}

/** @returns {number} The exit code. */
function runUnderNewerNode() {
  const node = findPackagedNode()
  if (node) return spawnSync(node, [fileURLToPath(import.meta.url), ...args], { stdio: 'inherit' }).status ?? 1

  const message = `gatehouse needs Node ${MIN_NODE_MAJOR} or later, and this is ${process.version}. `
    + 'Upgrade, or run: npm install --save-dev node@24'
  if (args.includes('--json')) console.log(JSON.stringify({ error: { code: 'ERR_SETTINGS', message } }))
  else console.error(message)
  return 3
}

/** @returns {string | undefined} The program of the `node` package, if that is installed and new enough. */
function findPackagedNode() {
  const require = createRequire(import.meta.url)
  try {
    const { version, bin } = require('node/package.json')
    const path = join(dirname(require.resolve('node/package.json')), bin.node)
    return Number.parseInt(version) >= MIN_NODE_MAJOR && existsSync(path) ? path : undefined
  }
  catch {
    return undefined
  }
}
