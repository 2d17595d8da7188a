<script setup lang="ts">
// On a user's page under `/admin`.
import { ref } from 'vue'
import { nameOf } from '../../../shared/people'
import type { UserLabel } from '../../../shared/people'
import { useSessionContext } from '../../composables/useSessionContext'
import { useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'
import { useRecentSignIn } from './recent-sign-in'

const props = defineProps<{ user: UserLabel }>()
const t = useText()
const { refresh: refreshSession } = useSessionContext()
const withRecentSignIn = useRecentSignIn('factors')
const isInert = useIsInert()
const isConfirming = ref(false)
const outcome = ref<string>()

async function reset(): Promise<void> {
  const path = `/api/admin/users/${encodeURIComponent(props.user.userId)}/factors`
  outcome.value = undefined
  const { isTold } = await withRecentSignIn(() => $fetch<{ isTold: boolean }>(path, { method: 'DELETE' }))
  outcome.value = isTold ? t('user.resetAndTold') : t('user.resetUntold')
  // An administrator may have reset their own.
  await refreshSession()
}
</script>

<template>
  <GatehouseSection id="factors" :title="t('user.factors')" :description="t('user.factorsDescription')">
    <template #actions>
      <UButton :label="t('user.resetFactors')" color="error" variant="outline" :disabled="isInert" @click="isConfirming = true" />
    </template>
    <GatehouseStatus :success="outcome" />
  </GatehouseSection>
  <GatehouseConfirm
    v-if="isConfirming"
    :title="t('user.resetQuestion', { name: nameOf(user, t) })"
    :description="t('user.resetEffects')"
    :confirm-label="t('user.resetConfirm')"
    :action="reset"
    @close="isConfirming = false"
  />
</template>
