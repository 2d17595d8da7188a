import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { createApp, defineEventHandler, toNodeListener } from 'h3'
import { afterAll, afterEach, expect, it, onTestFinished, vi } from 'vitest'
import { describeActor, describeChange } from '../../app/session/audit-text'
import { describeUser } from '../../cli/find-user'
import { streamAuditCsv } from '../../server/auth/audit/csv'
import { readAudit } from '../../server/auth/audit/log'
import { spendWrite } from '../../server/auth/http/write-limit'
import { useWorkspaceStore } from '../../server/auth/stores/selected'
import english from '../../shared/messages/en'
import { createWording } from '../../shared/messages/wording'
import { nameOf, senderNameOf } from '../../shared/people'
import { outcomeOf, signUp } from '../../testing/store/context'

const directory = mkdtempSync(join(tmpdir(), 'gatehouse-'))
vi.stubEnv('NUXT_AUTH_STORE', 'sqlite')
vi.stubEnv('NUXT_AUTH_SQLITE_PATH', join(directory, 'store.sqlite'))
afterAll(() => rmSync(directory, { recursive: true }))
afterEach(() => void vi.restoreAllMocks())

const store = await useWorkspaceStore()
// The clock stands still unless a test moves it.
vi.useFakeTimers({ toFake: ['Date'] })

async function download(workspaceId) {
  const server = createServer(toNodeListener(createApp().use(defineEventHandler(event => streamAuditCsv(event, { workspaceId })))))
  await new Promise(resolve => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => void server.close())
  return Buffer.from(await (await fetch(`http://127.0.0.1:${server.address().port}`)).arrayBuffer()).toString()
}

it('exports every page, and breaks the download off if the store fails after the first', async () => {
  const { actor, workspaceId } = await signUp(store)
  for (let at = 0; at < 200; at++) await store.recordAuditEvent({ actor, workspaceId, action: 'app.counted' })
  const rows = parse(await download(workspaceId), { bom: true, columns: true })
  expect([rows.length, rows.at(-1).action]).toEqual([201, 'workspace.created'])

  const { listAudit } = store
  vi.spyOn(store, 'listAudit').mockImplementation(input => input.cursor ? Promise.reject(new Error('Down.')) : listAudit(input))
  vi.spyOn(console, 'error').mockImplementation(() => {})
  await expect(download(workspaceId)).rejects.toThrow()
})

it.each([
  ['=HYPERLINK("https://evil.test","x")', '\'=HYPERLINK("https://evil.test","x")'],
  ['\u202E \u200B@SUM(A1)', '\'@SUM(A1)'],
  ['+1', '\'+1'],
  ['-1', '\'-1'],
  ['Jörg; "研究", x', 'Jörg; "研究", x'],
])('keeps the name %j as text in the CSV', async (displayName, cell) => {
  const { actor, workspaceId, email } = await signUp(store, { displayName, emailVerified: false })
  await store.recordAuditEvent({ actor, workspaceId, action: 'app.noted', details: { note: 'one\r\n=two' } })
  const csv = await download(workspaceId)
  expect(csv).toMatch(/^\uFEFF"time",.*\r\n/)
  const [row] = parse(csv, { bom: true, columns: true })
  expect(row).toMatchObject({ actor_name: cell, actor_email: `${email} (not verified)`, after: '{"note":"one\\r\\n=two"}' })
})

it('answers 501 to a filter that the store would ignore, and still lists', async () => {
  const { searchAudit } = store
  onTestFinished(() => void Object.assign(store, { searchAudit }))
  delete store.searchAudit
  const filters = [{ actorId: 'a' }, { action: 'a' }, { from: '2026-01-01' }, { before: '2026-01-01' }]
  expect(await Promise.all([...filters, {}].map(filter => outcomeOf(readAudit(filter))))).toEqual([...filters.map(() => 'ERR_UNSUPPORTED'), 'ok'])
})

it('limits a user\'s changes by the minute and the hour, in few store calls, and stops nothing else', async () => {
  const spendAttempt = vi.spyOn(store, 'spendAttempt')
  async function countAllowed(count, limit, actor) {
    const outcomes = await Promise.all(Array.from({ length: count }, () => outcomeOf(spendWrite(limit, actor))))
    expect(outcomes.filter(outcome => outcome !== 'ok' && outcome !== 'ERR_RATE_LIMITED')).toEqual([])
    return outcomes.filter(outcome => outcome === 'ok').length
  }

  expect(await countAllowed(700, 'audited', { userId: 'ada', keyId: 'first' })).toBe(620)
  expect(spendAttempt).toHaveBeenCalledTimes(30)
  expect(await countAllowed(1, 'audited', { userId: 'ada', keyId: 'second' })).toBe(0)
  expect(await countAllowed(700, 'content', { userId: 'ada', keyId: 'first' })).toBe(700)
  expect([await countAllowed(50, 'audited', { userId: 'ada' }), await countAllowed(50, 'audited', { userId: 'bob' })]).toEqual([50, 50])

  for (const allowed of [600, 600, 600, 600, 0]) {
    vi.advanceTimersByTime(60_000)
    expect(await countAllowed(601, 'audited', { userId: 'ada', keyId: 'first' })).toBe(allowed)
  }
})

it('marks an unverified address, also where it is the name, and never makes it a sender', () => {
  const eve = { userId: 'u1', email: 'ceo@corp.test', emailVerified: false, displayName: null }
  expect([nameOf(eve), nameOf({ ...eve, displayName: 'CEO@corp.test' })]).toEqual(['ceo@corp.test (not verified)', 'ceo@corp.test (not verified)'])
  expect(describeUser(eve)).toBe('u1 (ceo@corp.test (not verified))')
  for (const displayName of [null, 'ceo@corp.test', 'Boss <ceo@corp.test>', 'cfo@corp.test']) expect(senderNameOf({ ...eve, displayName })).toBeNull()
  expect(senderNameOf({ ...eve, emailVerified: true })).toBe('ceo@corp.test')
})

it('lets no name reorder an audit sentence, and says when a name is a later one', () => {
  const t = createWording(() => ({ code: 'en', messages: english }))
  const user = { userId: '12345678-9', email: null, displayName: null }
  const entry = { action: 'api_key.revoked', actor: { user: { ...user, displayName: 'Eve\u202E' } }, target: {}, before: { name: '\u2067CI' } }
  expect(`${describeActor(entry, t)} ${describeChange(entry, t)}`).toBe('Eve revoked the API key “CI”')
  expect(describeActor({ actor: { user: { ...user, displayName: 'Ada' } }, hasLaterNames: true }, t)).toBe('User 12345678 (later known as Ada)')
})
