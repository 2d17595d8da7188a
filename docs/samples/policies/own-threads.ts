import { definePolicy } from 'nuxt-gatehouse/policy'

// #region policy
export default definePolicy({
  id: 'own-threads', kind: 'thread', permissions: ['workspace.write'],
  where: ({ session }) => session.role === 'owner' || { authorId: session.user.id },
  message: 'You can change only your own threads.',
})
// #endregion
