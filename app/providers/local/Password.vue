<script setup lang="ts">
// Offers a first password to someone who has none. Everyone else can change theirs.
import { reactive, ref } from 'vue'
import { MIN_PASSWORD_LENGTH } from '../../../shared/local-account'
import { socialForms } from '../../../shared/social-sign-in'
import { useGatehouseSocialConnections } from '../../composables/useGatehouseSocialSignIn'
import { useSession } from '../../composables/useSession'
import { useText } from '../../session/use-text'
import ChangePassword from './ChangePassword.vue'
import { useRecentSignIn } from './recent-sign-in'
import Username from './Username.vue'

const SECTION_ID = 'first-password'

const t = useText()
const { user } = useSession()
const withRecentSignIn = useRecentSignIn(SECTION_ID)
const state = reactive({ newPassword: '' })
const wasSet = ref(false)
const { hasPassword, setPassword } = await useGatehouseSocialConnections()

async function submit(form: typeof state): Promise<void> {
  await withRecentSignIn(() => setPassword(form))
  state.newPassword = ''
  wasSet.value = true
}
</script>

<template>
  <div v-if="hasPassword === false" :id="SECTION_ID">
    <GatehouseSection :title="t('account.setPassword')" :description="t('account.setPasswordDescription')">
      <GatehouseForm :schema="socialForms.setPassword" :state="state" :action="submit" :submit-label="t('account.setPassword')">
        <Username :email="user?.email" />
        <UFormField :label="t('reset.newPassword')" name="newPassword" :help="t('signUp.passwordHelp', { min: MIN_PASSWORD_LENGTH })">
          <UInput v-model="state.newPassword" type="password" autocomplete="new-password" class="w-full" />
        </UFormField>
      </GatehouseForm>
    </GatehouseSection>
  </div>
  <ChangePassword v-else>
    <GatehouseStatus :success="wasSet ? t('account.passwordSet') : undefined" />
  </ChangePassword>
</template>
