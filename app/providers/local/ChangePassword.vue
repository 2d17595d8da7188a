<script setup lang="ts">
import { reactive } from 'vue'
import { localForms, MIN_PASSWORD_LENGTH } from '../../../shared/local-account'
import { useGatehouseLocalAccount } from '../../composables/useGatehouseLocalAccount'
import { useSession } from '../../composables/useSession'
import { useText } from '../../session/use-text'
import Username from './Username.vue'

const EMPTY_FORM = { currentPassword: '', newPassword: '' }

const t = useText()
const { user } = useSession()
const { changePassword } = useGatehouseLocalAccount()
const state = reactive({ ...EMPTY_FORM })

async function submit(form: typeof state): Promise<void> {
  await changePassword(form)
  Object.assign(state, EMPTY_FORM)
}
</script>

<template>
  <GatehouseSection :title="t('account.security')" :description="t('account.securityDescription')">
    <slot />
    <GatehouseForm
      :schema="localForms.changePassword"
      :state="state"
      :action="submit"
      :submit-label="t('reset.submit')"
      :success-message="t('account.passwordChanged')"
    >
      <Username :email="user?.email" />
      <UFormField :label="t('account.currentPassword')" name="currentPassword">
        <UInput v-model="state.currentPassword" type="password" autocomplete="current-password" class="w-full" />
      </UFormField>
      <UFormField :label="t('reset.newPassword')" name="newPassword" :help="t('signUp.passwordHelp', { min: MIN_PASSWORD_LENGTH })">
        <UInput v-model="state.newPassword" type="password" autocomplete="new-password" class="w-full" />
      </UFormField>
    </GatehouseForm>
  </GatehouseSection>
</template>
