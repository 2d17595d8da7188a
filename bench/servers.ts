import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { SERVER_NODE_FLAGS } from '../scripts/launcher/node-flags'
import { ensureBuild, outputOf, ROOT_DIR } from '../tests/support/builds'
import { startServer } from '../tests/support/server'

const APPS = {
  'baseline': { fixture: '../../bench/apps/baseline', command: 'build', env: {} },
  'stock-clerk': { fixture: '../../bench/apps/stock-clerk', command: 'build', env: {} },
  'better-auth': { fixture: '../../bench/apps/better-auth', command: 'build', env: {} },
  'host': { fixture: '../../bench/apps/host', command: 'build', env: {} },
  'guarded-host': {
    fixture: '../../bench/apps/guarded-host',
    command: 'build',
    env: { SSR_AUTH_ENABLED: 'true', NUXT_AUTH_PROVIDER: 'jwt' },
  },
  'gatehouse': { fixture: 'plain', command: 'build', env: { SSR_AUTH_ENABLED: 'true' } },
}

/** Three policies that every request of the benchmark has to pass. */
const POLICIES = {
  NUXT_AUTH_POLICY_VERIFIED_EMAIL: 'true',
  NUXT_AUTH_POLICY_EMAIL_DOMAINS: 'example.com,example.test',
  NUXT_AUTH_POLICY_IP_ALLOWLIST: '2001:db8::/32,127.0.0.0/8',
}

/** The same for every server: Node's defaults, as hosts run it, or with BENCH_NODE_FLAGS=start those of `npm start`. */
export const NODE_FLAGS = process.env.BENCH_NODE_FLAGS === 'start' ? SERVER_NODE_FLAGS : []

const stops = []

export function stopLater(stop) {
  stops.unshift(stop)
}

export async function stopAll() {
  for (const stop of stops.splice(0)) await stop()
}

/** Builds `app` from the sources of `commit`, with today's dependencies, so that only our own code differs. */
async function buildAt(commit, app) {
  const checkout = join(ROOT_DIR, '.test/bench', commit)
  if (!existsSync(checkout)) {
    const archive = execFileSync('git', ['archive', commit], { cwd: ROOT_DIR, maxBuffer: Infinity })
    mkdirSync(checkout, { recursive: true })
    execFileSync('tar', ['-x', '-C', checkout], { input: archive })
    symlinkSync(join(ROOT_DIR, 'node_modules'), join(checkout, 'node_modules'))
  }
  const builds = await import(join(checkout, 'tests/support/builds.ts'))
  await builds.ensureBuild(`bench-${commit}`, APPS[app])
  return builds.outputOf(`bench-${commit}`)
}

export async function startApp(app, env = {}, commit = undefined) {
  // Today's build comes first in any case, since it writes the types that Vite reads for both.
  await ensureBuild(`bench-${app}`, APPS[app])
  const output = commit ? await buildAt(commit, app) : outputOf(`bench-${app}`)
  const policies = APPS[app].env.SSR_AUTH_ENABLED && POLICIES
  const startedAtMs = performance.now()
  const server = await startServer({ output, env: { ...policies, ...env }, nodeFlags: NODE_FLAGS, checksForLeaks: false })
  stopLater(server.stop)
  return { ...server, startedAtMs }
}
