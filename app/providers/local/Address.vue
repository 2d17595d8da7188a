<script setup lang="ts">
import { ref } from 'vue'
import { localForms } from '../../../shared/local-account'
import { useGatehouseLocalAddress } from '../../composables/useGatehouseLocalAddress'
import { useSession } from '../../composables/useSession'
import { useAction, useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'
import { EMAIL_INPUT } from './client'
import { useRecentSignIn } from './recent-sign-in'
import { useAsyncData, useState } from '#imports'

const t = useText()
const { user } = useSession()
const address = useGatehouseLocalAddress()
const withRecentSignIn = useRecentSignIn('address')
const { run, isPending: isCancelling, error } = useAction()
const isInert = useIsInert()
const isPrinted = ref(false)
// It outlives the page, so that it is still there after signing in again.
const draft = useState(`gatehouse:new-address:${user.value?.id}`, () => ({ newEmail: '' }))
const { data: change } = useAsyncData('pending-address', async () => ({ pending: await address.findPending() }))

async function request(form: { newEmail: string }): Promise<void> {
  const { channel, pending } = await withRecentSignIn(() => address.request(form))
  change.value = { pending }
  isPrinted.value = channel === 'console'
  draft.value.newEmail = ''
}

async function cancel(): Promise<void> {
  await address.cancel()
  change.value = { pending: null }
}
</script>

<template>
  <GatehouseSection
    id="address"
    :title="t('address.title')"
    :description="t('address.description', { email: user?.email })"
    class="wrap-anywhere"
  >
    <UAlert
      v-if="change?.pending"
      role="status"
      color="neutral"
      variant="subtle"
      icon="i-lucide-mail"
      :title="t('address.pending', { email: change.pending.email })"
      :description="isPrinted ? t('verify.printed') : undefined"
    >
      <template #actions>
        <UButton
          :label="t('address.cancel')"
          color="neutral"
          variant="outline"
          size="sm"
          :loading="isCancelling"
          :disabled="isInert"
          @click="run(cancel)"
        />
      </template>
    </UAlert>
    <GatehouseStatus :error="error" />
    <GatehouseForm :schema="localForms.changeEmail" :state="draft" :action="request" :submit-label="t('address.submit')">
      <UFormField :label="t('address.new')" name="newEmail">
        <UInput v-model="draft.newEmail" v-bind="{ ...EMAIL_INPUT, autocomplete: 'email' }" class="w-full" />
      </UFormField>
    </GatehouseForm>
  </GatehouseSection>
</template>
