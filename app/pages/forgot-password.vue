<script setup lang="ts">
import { reactive, ref } from 'vue'
import { localForms } from '../../shared/local-account'
import { EMAIL_INPUT, isLocalProvider, postToLocal } from '../providers/local/client'
import { usePageTitle } from '../session/page-context'
import { useGatehousePaths } from '../session/page-paths'

definePageMeta({ validate: () => isLocalProvider() })
usePageTitle(() => 'Reset your password')

const paths = useGatehousePaths()
const state = reactive({ email: '' })
const outcome = ref('')

async function requestLink(form: object): Promise<void> {
  const { channel } = await postToLocal<{ channel: string }>('request-password-reset', form)
  outcome.value = channel === 'console'
    ? 'This site sends no mail. If that address has an account, the link is in the server\'s log.'
    : 'If that address has an account, a link is on its way.'
}
</script>

<template>
  <GatehouseCentered>
    <GatehouseCard title="Reset your password" description="We will send you a link to choose a new one.">
      <GatehouseForm :schema="localForms.requestReset" :state="state" :action="requestLink" submit-label="Send link" :success-message="outcome" block>
        <UFormField label="Email" name="email">
          <UInput v-model="state.email" v-bind="EMAIL_INPUT" class="w-full" />
        </UFormField>
      </GatehouseForm>
      <template #footer>
        <ULink :to="paths.page('/sign-in')" class="font-medium text-primary">Back to sign-in</ULink>
      </template>
    </GatehouseCard>
  </GatehouseCentered>
</template>
