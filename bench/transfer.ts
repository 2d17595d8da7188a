import { execFile } from 'node:child_process'
import { mkdtempSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { ROOT_DIR } from '../tests/support/builds'
import { startPostgres } from '../tests/support/postgres'
import { storeWithUsers } from './large-store'
import { stopLater } from './servers'

const USERS = Number(process.env.BENCH_TRANSFER_USERS ?? 1_000_000)
const LIMIT_MB = 300
/** The kernel's own high-water mark, so no peak falls between two samples. */
const REPORT_PEAK = 'data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))'

/** The peak resident memory of the real command, moving a large store in each direction. */
export async function transfer() {
  const source = { NUXT_AUTH_STORE: 'sqlite', NUXT_AUTH_SQLITE_PATH: await storeWithUsers(USERS) }
  const directory = mkdtempSync(join(ROOT_DIR, '.test/bench/transfer-'))
  stopLater(() => rmSync(directory, { recursive: true }))
  const postgres = await startPostgres()
  stopLater(() => postgres.close({ checksForLeaks: false }))

  async function measure(label, env, command, file) {
    const startedAtMs = performance.now()
    const args = ['--import', REPORT_PEAK, join(ROOT_DIR, 'bin/gatehouse.mjs'), command, file, '--json']
    const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { cwd: directory, env })
    const { rows, counts } = JSON.parse(stdout)
    if (counts.users !== USERS) throw new Error(`${label} moved ${counts.users} users.`)

    const seconds = Math.round((performance.now() - startedAtMs) / 1000)
    const peakMb = Math.round(Number(/^peak (\d+)$/m.exec(stderr)[1]) * 1024 / 1e6)
    const fileMb = Math.round(statSync(join(directory, file)).size / 1e6)
    const verdict = `${peakMb < LIMIT_MB ? 'under' : 'OVER'} ${LIMIT_MB}`
    console.log(`${label}: peak ${peakMb} MB (${verdict}), ${seconds} s, ${rows} rows, a file of ${fileMb} MB`)
  }

  console.log(`\nAn export and import of ${USERS.toLocaleString('en')} users`)
  await measure('Export from SQLite', source, 'export', 'first.jsonl')
  // Memory is what is measured, so the steps may share the processor.
  await Promise.all([
    measure('Import into SQLite', { NUXT_AUTH_STORE: 'sqlite' }, 'import', 'first.jsonl'),
    measure('Import into Postgres', postgres.env, 'import', 'first.jsonl')
      .then(() => measure('Export from Postgres', postgres.env, 'export', 'second.jsonl')),
  ])
}
