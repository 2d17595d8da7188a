import { definePolicy } from 'nuxt-gatehouse/policy'

export default definePolicy({
  id: 'paid-plan',
  permissions: ['workspace.write'],
  cache: { by: 'workspace', maxAgeMs: 60_000 },
  async load({ session, signal }) {
    const response = await fetch(`${process.env.BILLING_URL}/plans/${session.workspace.id}`, { signal })
    if (!response.ok) throw new Error(`Billing answered ${response.status}.`)
    return await response.json() as { isPaid: boolean }
  },
  check: ({ facts, allow, deny }) => facts.isPaid ? allow() : deny('Upgrade your plan to make changes.'),
})
