import { computed, onMounted } from 'vue'
import type { ComputedRef } from 'vue'
import type { EarlierAccount } from '../../../shared/earlier-account'
import { useSession } from '../../composables/useSession'
import { postToLocal } from './client'
import { useState } from '#imports'

interface UseEarlierAccount {
  earlier: ComputedRef<EarlierAccount | null>
  answer: (isMine: boolean) => Promise<void>
}

/** What a password reset has set aside. The browser asks once for each user, and again on the next page if that failed. */
export function useEarlierAccount({ isNewcomer = false } = {}): UseEarlierAccount {
  const { user } = useSession()
  // A newcomer has no user id. Every way off their page loads a new one, so the next person finds nothing under this key.
  const key = computed(() => isNewcomer ? 'newcomer' : user.value?.id ?? '')
  const byUser = useState<Record<string, EarlierAccount | null>>('gatehouse:earlier-account', () => ({}))

  async function load(userId: string): Promise<void> {
    byUser.value[userId] = null
    try {
      byUser.value[userId] = (await $fetch<{ earlier: EarlierAccount | null }>('/api/auth/local/earlier-account')).earlier
    }
    catch {
      Reflect.deleteProperty(byUser.value, userId)
    }
  }

  onMounted(async () => {
    if ((isNewcomer || user.value?.emailVerified) && !(key.value in byUser.value)) await load(key.value)
  })

  const earlier = computed(() => byUser.value[key.value] ?? null)

  async function answer(isMine: boolean): Promise<void> {
    await postToLocal('earlier-account', { isMine })
    if (earlier.value) earlier.value.isDeclined = !isMine
  }

  return { earlier, answer }
}
