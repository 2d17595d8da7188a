<script setup lang="ts">
import { computed, onMounted, ref } from 'vue'
import { useAuthClient, useAuthProviderId } from '../../providers/auth-client'
import { useRecentSignIn } from '../../providers/local/recent-sign-in'
import { useGatehousePaths } from '../../session/page-paths'
import { useAction, useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'
import { useRouter } from '#imports'

/** A newcomer has nothing to export. */
defineProps<{ isNewcomer?: boolean }>()

const t = useText()
const paths = useGatehousePaths()
const router = useRouter()
const client = useAuthClient()
const isInert = useIsInert()
const { run, isPending, error } = useAction()
const isConfirming = ref(false)
const isLocal = useAuthProviderId() === 'local'
const effects = computed(() => isLocal ? t('account.eraseEffects') : `${t('account.eraseEffects')} ${t('account.providerStays')}`)
const withRecentSignIn = useRecentSignIn('erase')

// Someone who comes back from signing in again must not take the account for erased.
onMounted(() => isConfirming.value = router.currentRoute.value.hash === '#erase')

/** Fetched first, so that a refusal or a broken download is shown, and not saved as the file. */
async function download(): Promise<void> {
  const data = await $fetch<object>('/api/account/export', { retry: false, parseResponse: JSON.parse })
  const href = URL.createObjectURL(new Blob([JSON.stringify(data, null, 2)], { type: 'application/json' }))
  Object.assign(document.createElement('a'), { href, download: 'account.json' }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

async function erase(): Promise<void> {
  await withRecentSignIn(() => $fetch('/api/account', { method: 'DELETE' }))
  // The account is gone either way. If the provider's session stays, the next page says so and offers to end it.
  await client?.signOut?.().catch(() => {})
  location.assign(router.resolve(paths.page('/sign-in')).href)
}
</script>

<template>
  <GatehouseSection v-if="!isNewcomer" :title="t('account.data')" :description="t('account.dataDescription')">
    <template #actions>
      <UButton
        :label="t('account.export')" color="neutral" variant="outline"
        :loading="isPending" :disabled="isInert" @click="run(download)"
      />
    </template>
  </GatehouseSection>
  <GatehouseSection id="erase" :title="t('account.eraseTitle')" :description="effects">
    <template #actions>
      <UButton :label="t('account.erase')" color="error" variant="outline" :disabled="isInert" @click="isConfirming = true" />
    </template>
  </GatehouseSection>
  <GatehouseConfirm
    v-if="isConfirming" :title="t('account.eraseQuestion')"
    :description="`${t('account.eraseEffects')} ${t('common.cannotUndo')}`" :phrase="t('confirm.eraseWord')"
    :mismatch="t('confirm.wrongWord')" :confirm-label="t('account.eraseConfirm')" :action="erase" @close="isConfirming = false"
  />
  <GatehouseFailure v-model="error" :title="t('account.exportFailed')" />
</template>
