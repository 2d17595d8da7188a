import { definePolicy } from 'nuxt-gatehouse/policy'

export default definePolicy({
  id: 'no-agent-writes',
  permissions: ['workspace.write'],
  check: ({ request, allow, deny }) => request.credential === 'api-key' ? deny('Agents may only read.') : allow(),
})
