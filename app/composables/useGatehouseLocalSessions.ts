import { watch } from 'vue'
import type { LocalSession } from '../../shared/local-account'
import { postToLocal } from '../providers/local/client'
import { useAccessStore } from '../session/access-store'
import { usePagedList } from '../session/use-paged-list'
import type { PagedList } from '../session/use-paged-list'

export interface UseGatehouseLocalSessions {
  /** The current one, then the others from the newest. */
  list: PagedList<LocalSession>
  /** Ending the current one is a sign-out. */
  end: (session: LocalSession) => Promise<void>
  endOthers: () => Promise<void>
}

/** Where the user is signed in, under the `local` provider. */
export function useGatehouseLocalSessions(): UseGatehouseLocalSessions {
  const access = useAccessStore()
  const list = usePagedList<LocalSession>('/api/auth/local/list-sessions')
  // Changing the password or a factor replaces this session, and may end the others.
  watch(() => access.state.value.session?.sessionId, list.refresh)

  return {
    list,
    async end({ id, isCurrent }) {
      // Also after a refusal: the session may have ended by itself.
      await postToLocal('revoke-session', { id }).finally(() => isCurrent ? access.refresh() : list.refresh())
    },
    async endOthers() {
      await postToLocal('revoke-other-sessions')
      while (list.hasPrevious) list.previous()
      await list.refresh()
    },
  }
}
