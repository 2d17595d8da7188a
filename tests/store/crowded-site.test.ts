import { describe, expect, it } from 'vitest'
import { invitations, searchTerms } from '../../domain/tables'
import { DAY_MS, invite, outcomeOf, signUp } from '../../testing/store/context'
import { IS_REAL_CONVEX } from './open'
import { openOwnStore } from './own-store'

describe.skipIf(IS_REAL_CONVEX)('other people\'s rows', () => {
  it('keep nobody from inviting', async () => {
    const { store, port, ada } = await openOwnStore()
    const row = { workspace_id: ada.workspaceId, sender_user_id: ada.userId, sender_epoch: 0, departure_count: 0, created_at: 0 }
    const terms = { email: null, role: 'viewer', expires_at: Date.now() + DAY_MS }
    await port.write(async (db) => {
      for (let at = 0; at < 1000; at++) await db.insert(invitations, { ...row, ...terms, token_hash: String(at) })
    })
    const bob = await signUp(store)
    expect(await outcomeOf(invite(store, bob, bob.workspaceId))).toBe('ok')
  })

  it('keep nobody from taking their earlier account back', async () => {
    const { store, ada, keyOf, setAside, reclaim } = await openOwnStore()
    for (let count = 0; count < 100; count++) await keyOf(ada, ada.workspaceId)
    const holder = await setAside(await signUp(store))
    await keyOf(holder, holder.workspaceId)
    expect(await reclaim(holder)).toBe('ok')
  })

  it('hide no user who is looked for by their address', async () => {
    const { store, port, ada } = await openOwnStore()
    await port.write(async (db) => {
      for (let count = 0; count < 100; count++) await db.insert(searchTerms, { term: 'a', user_id: ada.userId })
    })
    const zoe = await signUp(store, { email: 'zoe@example.test' })
    expect(await store.findUsersByEmail(zoe.email)).toMatchObject([{ userId: zoe.userId }])
  })
})
