<script setup lang="ts">
// It waits for a click. Otherwise whoever holds a mistyped new address could finish the change, by luring the user here.
import { ref } from 'vue'
import { useGatehouseLocalAddress } from '../../composables/useGatehouseLocalAddress'
import { useGatehousePaths } from '../../session/page-paths'
import { describeFailure } from '../../session/request-error'
import { useAction, useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'
import { useAsyncData } from '#imports'

const props = defineProps<{ token: string }>()
const t = useText()
const paths = useGatehousePaths()
const { findPending, confirm } = useGatehouseLocalAddress()
const { run, isPending, error } = useAction()
const isInert = useIsInert()
const isDone = ref(false)
const accountPath = paths.has('/account') ? paths.page('/account') : paths.home()
const { data: link } = await useAsyncData<{ email?: string, refusal?: string }>('address-link', () =>
  findPending(props.token).then(
    pending => ({ email: pending?.email }),
    failure => ({ refusal: describeFailure(failure).message }),
  ))

async function accept(): Promise<void> {
  isDone.value = await run(() => confirm(props.token))
}
</script>

<template>
  <GatehouseCard v-if="isDone" icon="i-lucide-mail-check" :title="t('address.done')" :description="link?.email">
    <UButton :to="accountPath" :label="t('address.toAccount')" block />
  </GatehouseCard>
  <GatehouseCard v-else-if="link?.refusal" icon="i-lucide-mail-x" :title="t('address.failed')" :description="t.translate(link.refusal)">
    <UButton :to="accountPath" :label="t('address.toAccount')" block />
  </GatehouseCard>
  <GatehouseCard
    v-else-if="link"
    icon="i-lucide-mail"
    :title="t('address.confirmTitle')"
    :description="t('address.confirmDescription', { email: link.email })"
  >
    <GatehouseStatus :error="error" />
    <div class="space-y-2">
      <UButton :label="t('address.confirm')" block :loading="isPending" :disabled="isInert" @click="accept" />
      <UButton :to="accountPath" :label="t('common.notNow')" color="neutral" variant="ghost" block />
    </div>
  </GatehouseCard>
</template>
