import { randomUUID } from 'node:crypto'
import { expect, it } from 'vitest'
import type { AppAuditEvent, AuditEntry, AuditFilter } from '../../shared/audit'
import type { Actor } from '../../shared/people'
import { addMember, invite, outcomeOf, readAll, signUp } from './context'
import type { GetStore } from './context'

/** Rules that came with `searchAudit`. They are skipped for a store without it, which passed the suite before them. */
export function testAudit(store: GetStore): void {
  function test(name: string, run: () => Promise<void>): void {
    it(name, async ({ skip }) => store().searchAudit && store().recordAuditEvent ? run() : skip())
  }

  const newestIn = async (workspaceId: string): Promise<AuditEntry> => (await store().listAudit({ workspaceId, limit: 1 })).items[0]!

  test('keeps who people were, and what the workspace was called, at the time', async () => {
    const bob = await signUp(store(), { displayName: 'Bob', emailVerified: false })
    const { actor, workspaceId } = bob
    const ed = await addMember(store(), bob, 'editor')
    await store().removeMember({ actor, workspaceId, userId: ed.userId })
    const removal = await newestIn(workspaceId)
    expect(removal).toMatchObject({
      actor: { user: { displayName: 'Bob', email: bob.email, emailVerified: false } },
      target: { user: { email: ed.email, emailVerified: true } },
      workspaceName: 'Bob\'s workspace',
    })

    await store().syncProfile({ ...bob.account, email: bob.email, emailVerified: true, displayName: 'Ada' })
    await store().syncProfile({ ...ed.account, email: `later-${ed.email}` })
    await store().renameWorkspace({ actor, workspaceId, name: 'Renamed' })
    expect((await store().listAudit({ workspaceId })).items[1]).toEqual(removal)
  })

  test('says in every list whether an address is verified, and names no sender by one that is not', async () => {
    const [eve, guest] = [await signUp(store(), { emailVerified: false }), await signUp(store())]
    const { actor, workspaceId } = eve
    const { tokenHash } = await invite(store(), eve, workspaceId)
    await store().createApiKey({
      actor,
      workspaceId,
      name: 'Job',
      scopes: ['workspace.read'],
      keyHash: randomUUID(),
      hint: 'hint',
      lifeMs: null,
    })
    const readMarks = async (): Promise<unknown[]> => [
      (await store().listMembers({ workspaceId })).items[0]?.emailVerified,
      (await store().listInvitations({ workspaceId })).items[0]?.invitedBy.emailVerified,
      (await store().listApiKeys({ workspaceId })).items[0]?.createdBy.emailVerified,
      (await store().getUser(eve.userId))?.emailVerified,
      (await store().previewInvitation({ account: guest.account, tokenHash, nowMs: Date.now() })).invitedBy,
    ]
    expect(await readMarks()).toEqual([false, false, false, false, null])
    await store().syncProfile({ ...eve.account, email: eve.email, emailVerified: true })
    expect(await readMarks()).toEqual([true, true, true, true, eve.email])
  })

  test('keeps an entry small, and still names what was added to the end of a long list', async () => {
    const { actor, workspaceId } = await signUp(store())
    const padding = Array.from({ length: 199 }, (_, at) => `${at}.${'x'.repeat(240)}.test`)
    await store().setWorkspacePolicy({ actor, workspaceId, policyId: 'email-domains', entries: [...padding, 'old.test'] })
    await store().setWorkspacePolicy({ actor, workspaceId, policyId: 'email-domains', entries: [...padding, 'new.test'] })
    const entry = await newestIn(workspaceId)
    expect(entry).toMatchObject({ before: { removed: 'old.test' }, after: { added: 'new.test', entries: `${padding[0]} and 199 more` } })
    expect(JSON.stringify(entry).length).toBeLessThan(2000)
  })

  test('filters by every combination of workspace, actor, action and time', async () => {
    const ada = await signUp(store())
    const bob = await addMember(store(), ada, 'editor')
    const action = `app.test.${randomUUID()}` as const
    const places = [[ada, ada], [bob, ada], [bob, bob], [ada, ada], [bob, ada]] as const
    for (const [{ actor }, { workspaceId }] of places) await store().recordAuditEvent!({ actor, workspaceId, action })
    const logs = [ada, bob].map(({ workspaceId }) => readAll(cursor => store().listAudit({ workspaceId, cursor })))
    const all = (await Promise.all(logs)).flat()
    const middleMs = Date.parse(all[2]!.createdAt)

    const parts = [{ workspaceId: ada.workspaceId }, { actorId: bob.userId }, { action }]
    for (let mask = 1; mask < 8; mask++) {
      for (const time of [{}, { fromMs: middleMs }, { beforeMs: middleMs }]) {
        const filter: AuditFilter & { workspaceId?: string } = Object.assign({ ...time }, ...parts.filter((_, at) => mask & (1 << at)))
        const found = await readAll(cursor => store().searchAudit!({ ...filter, cursor, limit: 3 }))
        expect(found.map(({ id }) => id).sort()).toEqual(all.filter(entry => matches(entry, filter)).map(({ id }) => id).sort())
        expect(found.map(({ createdAt }) => createdAt)).toEqual(found.map(({ createdAt }) => createdAt).sort().reverse())
      }
    }
    const sinceMiddle = await readAll(cursor => store().searchAudit!({ fromMs: middleMs, cursor }))
    expect(sinceMiddle).toContainEqual(all[2])
    expect(sinceMiddle.filter(entry => !matches(entry, { fromMs: middleMs }))).toEqual([])
  })

  test('records an app\'s event for a member or their key, and lets it forge nothing', async () => {
    const [ada, stranger] = [await signUp(store()), await signUp(store())]
    const { workspaceId } = ada
    const bob = await addMember(store(), ada, 'viewer')
    const key = await store().createApiKey({
      ...ada,
      name: 'Job',
      scopes: ['workspace.read'],
      keyHash: randomUUID(),
      hint: 'hint',
      lifeMs: null,
    })
    const record = (actor: Actor, event: object = {}): Promise<string> =>
      outcomeOf(store().recordAuditEvent!({ actor, workspaceId, ...{ action: 'app.sent', ...event } as AppAuditEvent }))

    const target = { kind: 'user', id: stranger.userId }
    expect(await record({ ...ada.actor, keyId: key.id }, { target, details: { total: '1' } })).toBe('ok')
    const entry = await newestIn(workspaceId)
    expect(entry).toMatchObject({ action: 'app.sent', actor: { keyId: key.id }, target: { user: { email: null } }, after: { total: '1' } })

    expect([await record(stranger.actor), await record({ ...bob.actor, keyId: key.id })]).toEqual(['ERR_FORBIDDEN', 'ERR_FORBIDDEN'])
    const long = 'x'.repeat(900)
    for (const event of [
      { action: 'member.removed' }, { action: 'app.' }, { action: 'app.sent\n' }, { target: { kind: 'note', id: '' } },
      { details: { total: 1 } }, { details: { _total: '1' } }, { details: { a: long, b: long, c: long } },
    ]) expect(await record(ada.actor, event)).toBe('ERR_INVALID_INPUT')
    expect(await newestIn(workspaceId)).toEqual(entry)

    await store().revokeApiKey({ actor: ada.actor, workspaceId, keyId: key.id, ofAnyMember: false })
    expect(await record({ ...ada.actor, keyId: key.id })).toBe('ERR_UNAUTHENTICATED')
  })
}

function matches(entry: AuditEntry, filter: AuditFilter & { workspaceId?: string }): boolean {
  const {
    workspaceId = entry.workspaceId,
    actorId = entry.actor.user?.userId,
    action = entry.action,
    fromMs = 0,
    beforeMs = Infinity,
  } = filter
  const atMs = Date.parse(entry.createdAt)
  return workspaceId === entry.workspaceId && actorId === entry.actor.user?.userId && action === entry.action
    && atMs >= fromMs && atMs < beforeMs
}
