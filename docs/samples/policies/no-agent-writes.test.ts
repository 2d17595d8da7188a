import { buildApiKeySession, testPolicy } from 'nuxt-gatehouse/testing'
import { expect, it } from 'vitest'
import policy from './no-agent-writes'

// #region test
it('stops a key that has the scope', async () => {
  const session = buildApiKeySession(['workspace.write'])
  expect(await testPolicy(policy, { session, permission: 'workspace.write' })).toMatchObject({ deniedBy: 'no-agent-writes' })
})
// #endregion
