<script setup lang="ts">
import { reactive } from 'vue'
import { localForms } from '../../shared/local-account'
import { useSessionContext } from '../composables/useSessionContext'
import { isLocalProvider, postToLocal } from '../providers/local/client'
import EarlierAccount from '../providers/local/EarlierAccount.vue'

definePageMeta({ auth: true })

const { session, refresh } = useSessionContext()
const hasPassword = isLocalProvider()
const profile = reactive({ name: session.value?.user.displayName ?? '' })
const passwords = reactive({ currentPassword: '', newPassword: '' })

async function rename(form: object): Promise<void> {
  await postToLocal('update-user', form)
  await refresh()
}

async function changePassword(form: object): Promise<void> {
  await postToLocal('change-password', form)
  Object.assign(passwords, { currentPassword: '', newPassword: '' })
}
</script>

<template>
  <GatehouseShell>
    <GatehousePage title="Account" :description="session?.user.email">
      <EarlierAccount v-if="hasPassword" />
      <GatehouseSection v-if="hasPassword" title="Profile">
        <GatehouseForm :schema="localForms.rename" :state="profile" :action="rename" submit-label="Save" success-message="Your name was changed.">
          <UFormField label="Name" name="name">
            <UInput v-model="profile.name" dir="auto" autocomplete="name" class="w-full" />
          </UFormField>
        </GatehouseForm>
      </GatehouseSection>
      <GatehouseSection v-if="hasPassword" title="Security" description="Changing your password signs you out on every other device.">
        <GatehouseForm :schema="localForms.changePassword" :state="passwords" :action="changePassword" submit-label="Change password" success-message="Your password was changed.">
          <UFormField label="Current password" name="currentPassword">
            <UInput v-model="passwords.currentPassword" type="password" autocomplete="current-password" class="w-full" />
          </UFormField>
          <UFormField label="New password" name="newPassword">
            <UInput v-model="passwords.newPassword" type="password" autocomplete="new-password" class="w-full" />
          </UFormField>
        </GatehouseForm>
      </GatehouseSection>
      <GatehouseOwnData />
    </GatehousePage>
  </GatehouseShell>
</template>
