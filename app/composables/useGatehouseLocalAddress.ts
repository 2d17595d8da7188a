import type { Mailed, PendingAddress } from '../../shared/local-account'
import { postToLocal } from '../providers/local/client'
import { useAccessStore } from '../session/access-store'
import { useRequestFetch } from '#imports'

export interface UseGatehouseLocalAddress {
  /** The change that waits to be confirmed. With a link's token, it rejects unless that link would confirm it. */
  findPending: (token?: string) => Promise<PendingAddress | null>
  /** Mails a link to the new address, and ends any earlier one. It needs a recent sign-in. */
  request: (form: { newEmail: string }) => Promise<Mailed & { pending: PendingAddress }>
  cancel: () => Promise<void>
  /** Call it from a click, never as a page opens. The session has the new address when it resolves. */
  confirm: (token: string) => Promise<void>
}

/** Changing the address of a `local` account. Each rejects with an error that `describeFailure` explains. */
export function useGatehouseLocalAddress(): UseGatehouseLocalAddress {
  const access = useAccessStore()
  const requestFetch = useRequestFetch()

  return {
    async findPending(token) {
      const answer = await requestFetch('/api/auth/local/change-email', { query: { token } }) as { pending: PendingAddress | null }
      return answer.pending
    },
    request: form => postToLocal('change-email', form),
    cancel: async () => void await postToLocal('cancel-email-change'),
    async confirm(token) {
      // A second try would find the link used, and hide why the first failed.
      await $fetch('/api/auth/local/verify-email', { query: { token }, retry: false })
      await access.refresh()
    },
  }
}
