<script setup lang="ts">
import { reactive, ref } from 'vue'
import { localForms } from '../../shared/local-account'
import { useGatehouseLocalAccount } from '../composables/useGatehouseLocalAccount'
import { EMAIL_INPUT, isLocalProvider } from '../providers/local/client'
import { usePageTitle } from '../session/page-context'
import { useGatehousePaths } from '../session/page-paths'
import { loadText } from '../session/use-text'

definePageMeta({ validate: () => isLocalProvider() })
const t = await loadText()
usePageTitle(() => t('forgot.title'))

const paths = useGatehousePaths()
const { requestPasswordReset } = useGatehouseLocalAccount()
const state = reactive({ email: '' })
const outcome = ref('')

async function requestLink(form: typeof state): Promise<void> {
  const { channel } = await requestPasswordReset(form)
  outcome.value = channel === 'console'
    ? t('forgot.printed')
    : t('forgot.sent')
}
</script>

<template>
  <GatehouseCentered>
    <GatehouseCard :title="t('forgot.title')" :description="t('forgot.description')">
      <GatehouseForm
        :schema="localForms.requestReset" :state="state" :action="requestLink"
        :submit-label="t('forgot.submit')" :success-message="outcome" block
      >
        <UFormField :label="t('common.email')" name="email">
          <UInput v-model="state.email" v-bind="EMAIL_INPUT" class="w-full" />
        </UFormField>
      </GatehouseForm>
      <template #footer>
        <ULink :to="paths.page('/sign-in')" class="font-medium text-primary">{{ t('forgot.back') }}</ULink>
      </template>
    </GatehouseCard>
  </GatehouseCentered>
</template>
