import type { AuthClient } from '../registered'

/** For a provider that signs people in on a page of its own. */
export function createRedirectClient(id: string): AuthClient {
  return {
    id,
    async signOut() {
      const { url } = await $fetch<{ url: string | null }>(`/api/auth/${id}/sign-out`, { method: 'POST' })
      if (url) await leaveFor(url)
    },
  }
}

/** Settles only if the visitor comes back, since the caller's next navigation would cancel this one. */
function leaveFor(url: string): Promise<unknown> {
  location.assign(url)
  return new Promise(resolve => addEventListener('pageshow', resolve, { once: true }))
}
