import { readFileSync } from 'node:fs'
import { median, ROUNDS } from './load'

const TURN_MS = 80
const WARM_UP_MS = 500

/** `BENCH_CLOCK=cpu` counts the CPU time of this process and of the database's, which is steadier on a busy machine. Linux only. */
function readClockMs(serverPid) {
  if (process.env.BENCH_CLOCK !== 'cpu') return performance.now()
  const { user, system } = process.cpuUsage()
  const serverNs = serverPid ? Number.parseInt(readFileSync(`/proc/${serverPid}/schedstat`, 'utf8')) : 0
  return (user + system) / 1000 + serverNs / 1e6
}

/** The milliseconds of one call. */
async function timeCalls(run, calls, serverPid) {
  const startedAt = readClockMs(serverPid)
  for (let call = 0; call < calls; call++) await run()
  return (readClockMs(serverPid) - startedAt) / calls
}

/** Warms the compiler, and finds how many calls fill a turn. */
async function warmUp(run, serverPid) {
  let [calls, spentMs] = [1, 0]
  while (spentMs < WARM_UP_MS) {
    const callMs = await timeCalls(run, calls, serverPid)
    spentMs += calls * callMs
    calls = Math.ceil(TURN_MS / callMs)
  }
  return calls
}

/**
 * Contenders must give the same answer. They take turns, so that a drift of the machine hits all alike.
 * Gives each one's times by round.
 */
export async function race(contenders, serverPid) {
  const answers = new Map()
  for (const [name, run] of Object.entries(contenders)) answers.set(JSON.stringify(await run()), name)
  if (answers.size > 1) throw new Error(`These disagree: ${[...answers.values()].join('; ')}.`)

  const runners = []
  for (const [name, run] of Object.entries(contenders)) runners.push({ name, run, calls: await warmUp(run, serverPid), times: [] })
  for (let round = 0; round < ROUNDS; round++) {
    for (const { run, calls, times } of runners) times.push(await timeCalls(run, calls, serverPid))
  }
  return Object.fromEntries(runners.map(({ name, times }) => [name, times]))
}

/** Taken within each round: the median, and the range. */
export function describeRatio(times, yardstick) {
  const ratios = times.map((time, round) => time / yardstick[round])
  const [middle, least, most] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map(ratio => ratio.toFixed(ratio < 10 ? 2 : 0))
  return `${middle} (${least}–${most})`
}

export function printTable(title, header, rows) {
  console.log(`\n## ${title}\n\n| ${header.join(' | ')} |\n|${'---|'.repeat(header.length)}`)
  for (const row of rows) console.log(`| ${row.join(' | ')} |`)
}
