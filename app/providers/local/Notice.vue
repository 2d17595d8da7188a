<script setup lang="ts">
import { computed, ref } from 'vue'
import { useGatehouseLocalAccount } from '../../composables/useGatehouseLocalAccount'
import { useGatehousePaths } from '../../session/page-paths'
import { useAction, useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'
import { useVisitor } from '../../session/visitor'
import { useEarlierAccount } from './earlier-account'

const BAR_CLASSES = 'flex flex-wrap items-center justify-center gap-x-2 border-b border-default bg-muted px-4 py-1.5 text-center text-sm'

const t = useText()
const paths = useGatehousePaths()
const user = useVisitor()
const { resendVerification } = useGatehouseLocalAccount()
const { earlier } = useEarlierAccount()
const { run, isPending, error } = useAction()
const isInert = useIsInert()
const outcome = ref<string>()
const status = computed(() => {
  if (error.value) return t.translate(error.value)
  return outcome.value ?? t('verify.notYet', { email: user.value?.email })
})

async function resend(): Promise<void> {
  const { channel } = await resendVerification()
  outcome.value = channel === 'console' ? t('verify.printed') : t('verify.sent')
}
</script>

<template>
  <div v-if="user && !user.emailVerified" :class="BAR_CLASSES">
    <span class="wrap-anywhere" aria-live="polite">{{ status }}</span>
    <UButton :label="t('verify.resend')" variant="link" size="sm" :loading="isPending" :disabled="isInert" @click="run(resend)" />
    <UButton
      v-if="paths.has('/account')"
      :to="`${paths.page('/account')}#address`"
      :label="t('verify.wrongAddress')"
      variant="link"
      size="sm"
    />
  </div>
  <div v-else-if="earlier && !earlier.isDeclined" :class="BAR_CLASSES">
    <span>{{ t('earlier.notice') }}</span>
    <UButton :to="paths.page('/account')" :label="t('earlier.review')" variant="link" size="sm" />
  </div>
</template>
