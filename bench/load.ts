import { execFile, execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { Agent, request } from 'node:http'
import { join } from 'node:path'
import { promisify } from 'node:util'

export const CONNECTIONS = 32
export const SECONDS = Number(process.env.BENCH_SECONDS ?? 2)
export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 7)
const WARM_UP_REQUESTS = 3000

/**
 * A visitor is `{ workspaceId, header: [name, value], path? }`, who asks for their workspace or something below it.
 * With `url` they ask for that instead, with `body` they post it, and `shows` is a text that the answer must hold.
 */
const pathOf = ({ workspaceId, path = '', url }) => url ?? `/api/workspaces/${workspaceId}${path}`

/** One timed run of `wrk`. Any answer but 2xx fails the benchmark. */
export async function runLoad(server, visitors, seconds = SECONDS) {
  const file = join(server.directory, 'requests.tsv')
  writeFileSync(file, visitors.map(visitor => [pathOf(visitor), ...visitor.header, visitor.body ?? ''].join('\t')).join('\n'))
  const script = join(import.meta.dirname, 'requests.lua')
  const args = ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '--timeout', '10s', '-s', script, server.url, '--', file]
  const { stdout } = await promisify(execFile)('wrk', args)
  const run = JSON.parse(stdout.trim().split('\n').at(-1))
  if (run.failures > 0) throw new Error(`${run.failures} of ${run.requests} requests failed.\n${server.log().slice(-2000)}`)
  return { ...run, perSecond: run.requests / run.seconds }
}

function send(server, visitor, agent) {
  const headers = Object.fromEntries([visitor.header, ...visitor.body ? [['content-type', 'application/json']] : []])
  return new Promise((resolve, reject) => {
    const options = { agent, headers, method: visitor.body ? 'POST' : 'GET' }
    request(server.url + pathOf(visitor), options, resolve).on('error', reject).end(visitor.body)
  })
}

function isRightAnswer({ workspaceId, path, shows }, text) {
  if (shows) return text.includes(shows)
  return Boolean(path) || text === JSON.stringify({ id: workspaceId, name: 'My workspace', role: 'owner' })
}

/** Sends `count` requests and checks each answer. */
export async function checkAnswers(server, count, visitorAt) {
  const agent = new Agent({ keepAlive: true })
  let next = 0
  await Promise.all(Array.from({ length: 16 }, async () => {
    while (next < count) {
      const visitor = visitorAt(next++)
      const response = await send(server, visitor, agent)
      const text = Buffer.concat(await response.toArray()).toString()
      if (response.statusCode !== 200 || !isRightAnswer(visitor, text)) {
        throw new Error(`A wrong answer: ${response.statusCode} ${text}\n${server.log().slice(-2000)}`)
      }
    }
  }))
  agent.destroy()
}

export function residentMb({ pid }) {
  return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024
}

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)]
}

/** V8 compiles by calls, not by time, so a slow page needs longer than a route. */
async function warmUp({ server, visitors }) {
  for (let sent = 0; sent < WARM_UP_REQUESTS;) sent += (await runLoad(server, visitors, 2)).requests
}

/** Measures each subject in turn, round after round, so that a drift of the machine hits all alike. The first is the yardstick. */
export async function compare(title, subjects) {
  const runs = subjects.map(() => [])
  const sentCounts = subjects.map(() => 0)
  for (const subject of subjects) if (!subject.isCold) await warmUp(subject)
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [at, { server, visitors, isCold, beside }] of subjects.entries()) {
      if (!isCold || round === 0) await checkAnswers(server, Math.min(visitors.length, 1000), index => visitors[index])
      const finishBeside = beside?.()
      // A cold run goes on where the last one ended. A slow one would otherwise meet only what that has cached.
      const start = isCold ? sentCounts[at] % visitors.length : 0
      const run = await runLoad(server, [...visitors.slice(start), ...visitors.slice(0, start)], round === 0 ? 2 : SECONDS)
      sentCounts[at] += run.requests + CONNECTIONS
      await finishBeside?.()
      // Round 0 only warms the compiler.
      if (round > 0) runs[at].push(run)
    }
  }

  console.log(`\n## ${title}\n`)
  console.log('| | Requests a second | Share of the first (range) | p50 ms | p99 ms | Resident MB |\n|---|---|---|---|---|---|')
  for (const [at, { name, server }] of subjects.entries()) {
    const of = field => median(runs[at].map(run => run[field]))
    const shares = runs[at].map((run, round) => run.perSecond / runs[0][round].perSecond)
    const share = `${median(shares).toFixed(2)} (${Math.min(...shares).toFixed(2)}–${Math.max(...shares).toFixed(2)})`
    const perSecond = Math.round(of('perSecond')).toLocaleString('en')
    const cells = [name, perSecond, share, of('p50Ms').toFixed(1), of('p99Ms').toFixed(1), Math.round(residentMb(server))]
    console.log(`| ${cells.join(' | ')} |`)
  }
}
