import { execFileSync, spawnSync } from 'node:child_process'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { build } from 'esbuild'
import { ROOT_DIR } from '../tests/support/builds'
import { cold, members, memory } from './cold'
import { convexPush } from './convex-push'
import { cachedFacts, firstLoad, hostsPage, membersPage, routes, startUp } from './felt'
import { CONNECTIONS, ROUNDS, SECONDS } from './load'
import { coldOnPostgres, warmOnPostgres } from './postgres'
import { NODE_FLAGS, stopAll } from './servers'
import { transfer } from './transfer'
import { warmOnConvex, warmOnSqlite, warmSince } from './warm'

/** Runs `entry` as one bundle, which is how the server runs our code. */
async function runBundled(entry, options, nodeFlags = []) {
  const outfile = join(ROOT_DIR, '.test/bench', `${entry.replace('/', '-')}.mjs`)
  const entryPoints = [join(import.meta.dirname, `${entry}.ts`)]
  await build({ entryPoints, outfile, bundle: true, platform: 'node', format: 'esm', tsconfigRaw: {}, ...options })
  execFileSync(process.execPath, [...nodeFlags, outfile], { stdio: 'inherit' })
}

function records() {
  const nitro = join(ROOT_DIR, 'tests/support/nitro-runtime.ts')
  return runBundled('records/main', { packages: 'external', alias: { 'nitropack/runtime': nitro, '#gatehouse/build': nitro } }, NODE_FLAGS)
}

const decisions = () => runBundled('decisions')

const PARTS = {
  routes,
  membersPage,
  hostsPage,
  cachedFacts,
  startUp,
  firstLoad,
  sqlite: warmOnSqlite,
  postgres: warmOnPostgres,
  convex: warmOnConvex,
  since: warmSince,
  push: convexPush,
  cold,
  coldOnPostgres,
  members,
  decisions,
  records,
  memory,
  transfer,
}

// `npm run bench [-- part…]`
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)
if (chosen.some(name => !Object.hasOwn(PARTS, name))) throw new Error(`Choose among: ${Object.keys(PARTS).join(', ')}.`)
const needsWrk = chosen.some(name => name !== 'decisions' && name !== 'records')
if (needsWrk && spawnSync('wrk', ['--version']).error) {
  throw new Error('The benchmark needs wrk. Install it with your system\'s package manager.')
}

console.log(`Node ${[process.version, ...NODE_FLAGS].join(' ')}, ${cpus().length} × ${cpus()[0].model}.`)
if (needsWrk) console.log(`wrk with ${CONNECTIONS} connections; medians of ${ROUNDS} rounds of ${SECONDS} s.`)
for (const name of chosen) await PARTS[name]().finally(stopAll)
