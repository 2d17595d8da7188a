import { computed } from 'vue'
import type { ComputedRef } from 'vue'
import type { SessionUser } from '../../shared/session'
import { useAuthClient } from '../providers/auth-client'
import { useAccessStore } from '../session/access-store'

export interface UseSession {
  isLoaded: ComputedRef<boolean>
  isSignedIn: ComputedRef<boolean>
  /** The internal id. */
  userId: ComputedRef<string | null>
  sessionId: ComputedRef<string | null>
  user: ComputedRef<SessionUser | null>
  signOut: () => Promise<void>
}

/** Who is signed in; the same under every provider. */
export function useSession(): UseSession {
  const { state, signOut } = useAccessStore()
  const client = useAuthClient()
  return {
    isLoaded: computed(() => state.value.isLoaded),
    isSignedIn: computed(() => state.value.authenticated),
    userId: computed(() => state.value.session?.user.id ?? null),
    sessionId: computed(() => state.value.session?.sessionId ?? null),
    user: computed(() => state.value.session?.user ?? null),
    signOut: () => signOut(() => client?.signOut?.()),
  }
}
