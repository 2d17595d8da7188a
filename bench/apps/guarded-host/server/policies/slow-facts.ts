import { setTimeout as sleep } from 'node:timers/promises'

export default definePolicy({
  id: 'slow-facts',
  optional: { title: 'Slow facts', description: 'Its load takes 20 ms.' },
  cache: { by: 'workspace', maxAgeMs: 60_000 },
  load: () => sleep(20, { isPaid: true }),
  check: ({ facts, allow, deny }) => facts.isPaid ? allow() : deny(),
})
