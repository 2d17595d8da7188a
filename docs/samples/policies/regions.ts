import { z } from 'zod'

export default definePolicy({
  id: 'regions',
  permissions: permission => permission.startsWith('workspace.'),
  optional: {
    title: 'Regions',
    description: 'Admits only staff from these countries.',
    entries: { label: 'Countries', example: 'DE', schema: z.string().length(2).toUpperCase() },
  },
  async load({ session, signal }) {
    const response = await fetch(`${process.env.STAFF_URL}/people/${session.user.id}`, { signal })
    return z.object({ country: z.string() }).parse(await response.json())
  },
  loadTimeoutMs: 1000,
  cache: { by: 'user', maxAgeMs: 300_000, maxEntries: 50_000 },
  check: ({ facts, entries, allow, deny }) => entries.includes(facts.country) ? allow() : deny('Your region has no access.'),
})
