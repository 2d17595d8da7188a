import { definePolicy, demandRecentSignIn } from 'nuxt-gatehouse/policy'

export default definePolicy({
  id: 'recent-sign-in',
  permissions: ['users.manage', 'workspace.settings.manage'],
  check: question => demandRecentSignIn(question, { minutes: 10 }),
})
