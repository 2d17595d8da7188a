import { registerMaintenanceJob } from '../../upkeep/maintenance'
import type { createBetterAuth } from './better-auth'

type Auth = ReturnType<typeof createBetterAuth>

const BATCH_SIZE = 200

let stopEarlierSweep: (() => void) | undefined

/** Better Auth removes an expired session or link only when someone presents it. A session's row holds an IP address. */
export function startSweep(auth: Auth): void {
  stopEarlierSweep?.()
  stopEarlierSweep = registerMaintenanceJob('expired-sign-ins', async () => {
    const counts = [await deleteExpired(auth, 'session'), await deleteExpired(auth, 'verification')]
    return { isDone: counts.every(count => count < BATCH_SIZE) }
  })
}

async function deleteExpired(auth: Auth, model: 'session' | 'verification'): Promise<number> {
  const { adapter } = await auth.$context
  const isExpired = { field: 'expiresAt', operator: 'lt', value: new Date() } as const
  const ids = (await adapter.findMany<{ id: string }>({ model, where: [isExpired], limit: BATCH_SIZE })).map(({ id }) => id)
  if (ids.length > 0) await adapter.deleteMany({ model, where: [{ field: 'id', operator: 'in', value: ids }, isExpired] })
  return ids.length
}
