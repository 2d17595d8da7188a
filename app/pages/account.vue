<script setup lang="ts">
import { defineAsyncComponent, reactive } from 'vue'
import { localForms } from '../../shared/local-account'
import { useGatehouseLocalAccount } from '../composables/useGatehouseLocalAccount'
import { useSessionContext } from '../composables/useSessionContext'
import Address from '../providers/local/Address.vue'
import { isLocalProvider } from '../providers/local/client'
import Connections from '../providers/local/Connections.vue'
import EarlierAccount from '../providers/local/EarlierAccount.vue'
import Password from '../providers/local/Password.vue'
import Sessions from '../providers/local/Sessions.vue'
import Username from '../providers/local/Username.vue'
import { loadText } from '../session/use-text'
import { hasLocal } from '#gatehouse/kept-providers'

definePageMeta({ auth: true })

// The condition is a constant, so a build without `local` drops the component and its libraries.
const Factors = hasLocal ? defineAsyncComponent(() => import('../providers/local/Factors.vue')) : undefined

const t = await loadText()
const { session } = useSessionContext()
const account = useGatehouseLocalAccount()
const hasPassword = isLocalProvider()
const profile = reactive({ name: session.value?.user.displayName ?? '' })
const passwords = reactive({ currentPassword: '', newPassword: '' })

async function changePassword(form: typeof passwords): Promise<void> {
  await account.changePassword(form)
  Object.assign(passwords, { currentPassword: '', newPassword: '' })
}
</script>

<template>
  <GatehouseShell>
    <GatehousePage :title="t('account.title')" :description="session?.user.email">
      <EarlierAccount v-if="hasPassword" />
      <GatehouseSection v-if="hasPassword" :title="t('account.profile')">
        <GatehouseForm :schema="localForms.rename" :state="profile" :action="account.rename" :submit-label="t('common.save')" :success-message="t('account.renamed')">
          <UFormField :label="t('common.name')" name="name">
            <UInput v-model="profile.name" dir="auto" autocomplete="name" class="w-full" />
          </UFormField>
        </GatehouseForm>
      </GatehouseSection>
      <Address v-if="hasPassword" />
      <Password v-if="hasPassword">
        <GatehouseSection :title="t('account.security')" :description="t('account.securityDescription')">
          <GatehouseForm
            :schema="localForms.changePassword" :state="passwords" :action="changePassword"
            :submit-label="t('reset.submit')" :success-message="t('account.passwordChanged')"
          >
            <Username :email="session?.user.email" />
            <UFormField :label="t('account.currentPassword')" name="currentPassword">
              <UInput v-model="passwords.currentPassword" type="password" autocomplete="current-password" class="w-full" />
            </UFormField>
            <UFormField :label="t('reset.newPassword')" name="newPassword">
              <UInput v-model="passwords.newPassword" type="password" autocomplete="new-password" class="w-full" />
            </UFormField>
          </GatehouseForm>
        </GatehouseSection>
      </Password>
      <Factors v-if="hasPassword" />
      <Connections v-if="hasPassword" />
      <Sessions v-if="hasPassword" />
      <GatehouseOwnData />
    </GatehousePage>
  </GatehouseShell>
</template>
