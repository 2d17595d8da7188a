import type { AuthContext, Where } from 'better-auth'
import { authError } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'
import { noteChanges } from '../../cache/change-clock'

/** Ends those of a user's sessions that meet every condition, in this process at once. Gives their number. */
export async function deleteSessions({ adapter }: Pick<AuthContext, 'adapter'>, userId: string, ...which: Where[]): Promise<number> {
  try {
    return await adapter.deleteMany({ model: 'session', where: [{ field: 'userId', value: userId }, ...which] })
  }
  catch (cause) {
    throw authError('provider', inEnglish('outage.accounts'), cause)
  }
  finally {
    // Also after a failure: a write that gave no answer may have been applied.
    noteChanges([userId])
  }
}

export function otherThan(sessionId: string): Where {
  return { field: 'id', operator: 'ne', value: sessionId }
}
