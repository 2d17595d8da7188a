import { buildSession, installAccess, testPolicy } from 'nuxt-gatehouse/testing'
import { expect, it } from 'vitest'
import access from '../../../gatehouse.access'
import policy from './own-threads'

// #region test
installAccess(access)

it('lets an editor change their own thread, and no other that is shared with them', async () => {
  const question = { session: buildSession({ role: 'editor', user: { id: 'ada' } }), permission: 'workspace.write' } as const
  expect(await testPolicy(policy, { ...question, record: { authorId: 'ada' } })).toMatchObject({ allowed: true })
  expect(await testPolicy(policy, { ...question, record: { authorId: 'bob' }, shares: ['writer'] }))
    .toMatchObject({ allowed: false, deniedBy: 'own-threads', message: 'You can change only your own threads.' })
})
// #endregion
