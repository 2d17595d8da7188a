// What people wait for, each beside the same work without us.
import { chromium } from '@playwright/test'
import { findChromium } from '../scripts/launcher/chromium'
import { compare, median, ROUNDS } from './load'
import { baseline } from './peers'
import { emailOf } from './people'
import { printTable } from './rounds'
import { startApp } from './servers'
import { gatehouse } from './warm'

/** A page takes long enough that checking 1,000 answers before each round would be most of the run. */
const PAGE_VISITORS = 200
/** Lighthouse's "Slow 4G" phone. */
const PHONE = { latency: 150, downloadThroughput: 1.6 * 1024 * 1024 / 8, uploadThroughput: 750 * 1024 / 8, cpuSlowdown: 4 }

function asking({ server, visitors }, name, requestOf) {
  return { name, server, visitors: visitors.map((visitor, at) => ({ ...visitor, ...requestOf(visitor, at) })) }
}

const onPage = (subject, name, requestOf) => asking({ ...subject, visitors: subject.visitors.slice(0, PAGE_VISITORS) }, name, requestOf)

export async function routes() {
  const site = await gatehouse('jwt')
  await compare('Routes', [
    { ...await baseline(), name: 'An empty Nuxt app\'s route' },
    { ...site, name: 'A warm, authorized route' },
    asking(site, '`POST /api/auth/token`', () => ({ url: '/api/auth/token', body: '{"providerId":"convex"}', shows: '"token":"ey' })),
  ])
}

export async function membersPage() {
  await compare('The members page', [
    onPage(await baseline(), 'An empty Nuxt app\'s page', () => ({ url: '/', shows: '<p>Hello</p>' })),
    onPage(await gatehouse('jwt'), 'The members page', ({ workspaceId }, at) => ({ url: `/w/${workspaceId}/members`, shows: emailOf(at) })),
  ])
}

export async function hostsPage() {
  const guarded = await gatehouse('jwt', {}, { app: 'guarded-host' })
  const pricing = () => ({ url: '/pricing', shows: '10 seats cost 80 euros' })
  await compare('A host\'s own page', [
    onPage({ ...guarded, server: await startApp('host') }, 'Without the layer', pricing),
    onPage(guarded, 'Signed in and guarded', pricing),
  ])
}

export async function cachedFacts() {
  await compare('A policy whose load takes 20 ms', [
    { ...await gatehouse('jwt', {}, { app: 'guarded-host' }), name: 'Without it' },
    { ...await gatehouse('jwt', { NUXT_AUTH_POLICY_SLOW_FACTS: 'true' }, { app: 'guarded-host' }), name: 'With it, cached by workspace' },
  ])
}

/** From starting the process to its first answer, with no database file yet. */
export async function startUp() {
  const subjects = [
    ['An empty Nuxt app', 'baseline', '/api/workspaces/1', '/'],
    ['Gatehouse, on `local` and SQLite', 'gatehouse', '/api/auth/session', '/sign-in'],
  ]
  const times = subjects.map(() => ({ route: [], page: [] }))
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, [, app, route, page]] of subjects.entries()) {
      const server = await startApp(app)
      times[at].route.push(await answeredAtMs(server.url + route) - server.startedAtMs)
      times[at].page.push(await answeredAtMs(server.url + page) - server.startedAtMs)
      await server.stop()
    }
  }
  const rows = subjects.map(([name], at) => [name, Math.round(median(times[at].route)), Math.round(median(times[at].page))])
  printTable('Start-up', ['', 'First route, ms', 'Then the first page, ms'], rows)
}

async function answeredAtMs(url) {
  const response = await fetch(url)
  if (!response.ok) throw new Error(`${url} answered ${response.status}.`)
  await response.text()
  return performance.now()
}

export async function firstLoad() {
  const subjects = [
    ['An empty Nuxt app\'s page', (await startApp('baseline')).url],
    ['The sign-in page', `${(await startApp('gatehouse')).url}/sign-in`],
  ]
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1']
  const browser = await chromium.launch({ executablePath: findChromium(process.env), args })
  const runs = subjects.map(() => [])
  try {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [at, [, url]] of subjects.entries()) runs[at].push(await loadOnPhone(browser, url))
    }
  }
  finally {
    await browser.close()
  }
  const medianOf = (at, field) => Math.round(median(runs[at].map(run => run[field])))
  const rows = subjects.map(([name], at) => [name, medianOf(at, 'paintMs'), medianOf(at, 'usableMs'), medianOf(at, 'kilobytes')])
  printTable('A first load on a throttled phone', ['', 'First paint, ms', 'Hydrated, ms', 'KB received by then'], rows)
}

async function loadOnPhone(browser, url) {
  const page = await browser.newPage({ viewport: { width: 412, height: 823 }, isMobile: true })
  const { cpuSlowdown, ...network } = PHONE
  const devtools = await page.context().newCDPSession(page)
  await devtools.send('Network.enable')
  await devtools.send('Network.emulateNetworkConditions', { offline: false, ...network })
  await devtools.send('Emulation.setCPUThrottlingRate', { rate: cpuSlowdown })

  await page.goto(url, { waitUntil: 'commit' })
  const hydrated = await page.waitForFunction(() => window.useNuxtApp?.().isHydrating === false && {
    paintMs: performance.getEntriesByName('first-contentful-paint')[0].startTime,
    usableMs: performance.now(),
    kilobytes: performance.getEntries().reduce((sum, { transferSize = 0 }) => sum + transferSize, 0) / 1000,
  }, null, { polling: 20 })
  return hydrated.jsonValue().finally(() => page.close())
}
