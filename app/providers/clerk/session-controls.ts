import { useAuth, useClerk } from '@clerk/vue'
import { watch } from 'vue'
import type { AuthClient } from '../registered'

const MAX_WAIT_MS = 3000

export function useSessionControls(): Pick<AuthClient, 'beforeRequest' | 'signOut'> {
  // Pages show a sign-out button where there is a `signOut`, and must render the same on both sides.
  if (import.meta.server) return { signOut: () => Promise.reject(new Error('Only the browser can end a Clerk session.')) }
  const clerk = useClerk()
  const { isSignedIn } = useAuth()
  // Made once, so a Clerk that never loads delays only the first requests.
  const loading = waitAtMost(new Promise(resolve => watch(clerk, () => clerk.value?.loaded && resolve(null))))

  return {
    /** The cookie lasts a minute, and a sleeping tab does not renew it. `getToken` does, when it is due. */
    async beforeRequest() {
      if (!isSignedIn.value) return
      await loading
      // If this fails the request still goes out, and the server judges the cookie that there is.
      await waitAtMost(Promise.resolve(clerk.value?.session?.getToken()).catch(() => null))
    },
    async signOut() {
      await loading
      // Clearing our cookie alone would leave the session alive at Clerk, and a handshake would restore it.
      if (!clerk.value?.loaded) throw new Error('Clerk could not be reached to end the session.')
      // The callback replaces Clerk's redirect: the page guard decides whether this page must be left.
      await clerk.value.signOut(() => {})
    },
  }
}

function waitAtMost(work: Promise<unknown>): Promise<unknown> {
  return Promise.race([work, new Promise(resolve => setTimeout(resolve, MAX_WAIT_MS))])
}
