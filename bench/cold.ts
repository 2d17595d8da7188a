import { callerOf } from '../tests/support/api'
import { storeWithUsers } from './large-store'
import { checkAnswers, compare, residentMb } from './load'
import { betterAuthPeer, numbers } from './peers'
import { idOf, startFastIssuer } from './people'
import { startApp } from './servers'

export const MILLION = 1_000_000
/** More than either cache holds, and sent in a circle, so that no request finds its token or its user there. */
const TOKENS = 30_000

async function startOn(issuer, users, env) {
  return startApp('gatehouse', { ...issuer.env, NUXT_AUTH_SQLITE_PATH: await storeWithUsers(users), ...env })
}
const visitorOf = (issuer, number) => ({ workspaceId: idOf('workspace', number), header: issuer.headerFor(number) })

/** A prime step scatters the users over the whole store. */
export const coldVisitors = (issuer, users) => numbers(TOKENS).map(at => visitorOf(issuer, (at * 7919) % users))

export async function cold() {
  const issuer = await startFastIssuer('RS256')
  const [few, many] = [10_000, MILLION].map(users => coldVisitors(issuer, users))
  const uncached = { NUXT_AUTH_CACHE: 'false' }

  await compare('Cold requests: an unseen token, a returning user, SQLite', [
    await betterAuthPeer(),
    { name: '`jwt`, 1,000,000 users', server: await startOn(issuer, MILLION), visitors: many, isCold: true },
  ])
  // 10,000 users would just fit in the membership cache, so both sides go without.
  await compare('Cold requests by the size of the store', [
    { name: '10,000 users', server: await startOn(issuer, 10_000, uncached), visitors: few, isCold: true },
    { name: '1,000,000 users', server: await startOn(issuer, MILLION, uncached), visitors: many, isCold: true },
  ])
}

export async function members() {
  const issuer = await startFastIssuer('ES256')
  const server = await startOn(issuer, 10_000)
  const [large, small] = [visitorOf(issuer, 0), visitorOf(issuer, 1)]
  let cursor = ''
  for (let page = 0; page < 49; page++) {
    const path = `/api/workspaces/${large.workspaceId}/members?limit=200&cursor=${cursor}`
    cursor = (await callerOf(server, Object.fromEntries([large.header])).get(path)).body.cursor
  }
  await compare('A page of 10 members, SQLite', [
    { name: 'Of 10', server, visitors: [{ ...small, path: '/members?limit=10' }] },
    { name: 'Of 10,000, the first', server, visitors: [{ ...large, path: '/members?limit=10' }] },
    { name: 'Of 10,000, after 9,800', server, visitors: [{ ...large, path: `/members?limit=10&cursor=${cursor}` }] },
  ])
}

export async function memory() {
  const issuer = await startFastIssuer('ES256')
  const server = await startOn(issuer, MILLION)
  const samples = []
  const STEP = 50_000
  for (let sent = 0; sent < MILLION; sent += STEP) {
    await checkAnswers(server, STEP, at => visitorOf(issuer, sent + at))
    samples.push(Math.round(residentMb(server)))
  }
  console.log('\n## Memory over 1,000,000 distinct tokens and users\n')
  console.log(`Resident MB after each 50,000: ${samples.join(', ')}. Highest: ${Math.max(...samples)}.`)
}
