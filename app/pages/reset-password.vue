<script setup lang="ts">
import { reactive, ref } from 'vue'
import { localForms, MIN_PASSWORD_LENGTH } from '../../shared/local-account'
import { useGatehouseLocalAccount } from '../composables/useGatehouseLocalAccount'
import { isLocalProvider } from '../providers/local/client'
import Username from '../providers/local/Username.vue'
import { usePageTitle } from '../session/page-context'
import { useGatehousePaths } from '../session/page-paths'
import { describeFailure } from '../session/request-error'
import { loadText } from '../session/use-text'
import { useAsyncData, useRoute } from '#imports'

definePageMeta({ validate: () => isLocalProvider() })
const t = await loadText()
usePageTitle(() => t('reset.title'))

const paths = useGatehousePaths()
const token = String(useRoute().query.token ?? '')
const schema = localForms.resetPassword.omit({ token: true })
const state = reactive({ newPassword: '' })
const isDone = ref(false)
const { checkResetLink, resetPassword } = useGatehouseLocalAccount()
// An outage says nothing about the link, so the form is shown then.
const { data: link } = await useAsyncData<{ email?: string, refusal?: string }>('reset-link', () =>
  checkResetLink(token).catch((error) => {
    const { status, message } = describeFailure(error)
    return status === 400 ? { refusal: message } : {}
  }))

async function reset(form: typeof state): Promise<void> {
  await resetPassword({ ...form, token })
  isDone.value = true
}
</script>

<template>
  <GatehouseCentered>
    <GatehouseCard v-if="isDone" icon="i-lucide-circle-check" :title="t('reset.doneTitle')" :description="t('reset.doneDescription')">
      <UButton :to="paths.page('/sign-in')" :label="t('signIn.action')" block />
    </GatehouseCard>
    <GatehouseCard v-else-if="link?.refusal" icon="i-lucide-mail-x" :title="t('reset.deadLink')" :description="link.refusal">
      <UButton :to="paths.page('/forgot-password')" :label="t('reset.askAgain')" block />
    </GatehouseCard>
    <GatehouseCard v-else :title="t('reset.title')">
      <GatehouseForm :schema="schema" :state="state" :action="reset" :submit-label="t('reset.submit')" block>
        <Username :email="link?.email" />
        <UFormField :label="t('reset.newPassword')" name="newPassword" :help="t('signUp.passwordHelp', { min: MIN_PASSWORD_LENGTH })">
          <UInput v-model="state.newPassword" type="password" autocomplete="new-password" class="w-full" />
        </UFormField>
      </GatehouseForm>
      <template #footer>
        <ULink :to="paths.page('/forgot-password')" class="font-medium text-primary">{{ t('reset.askAgain') }}</ULink>
      </template>
    </GatehouseCard>
  </GatehouseCentered>
</template>
