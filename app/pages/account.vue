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
import { loadText } from '../session/use-text'
import { hasLocal } from '#gatehouse/kept-providers'

definePageMeta({ auth: true })

// The condition is a constant, so a build without `local` drops the component and its libraries.
const Factors = hasLocal ? defineAsyncComponent(() => import('../providers/local/Factors.vue')) : undefined

const t = await loadText()
const { session } = useSessionContext()
const account = useGatehouseLocalAccount()
const isLocal = isLocalProvider()
const profile = reactive({ name: session.value?.user.displayName ?? '' })
</script>

<template>
  <GatehouseShell>
    <GatehousePage :title="t('account.title')" :description="session?.user.email">
      <template v-if="isLocal">
        <EarlierAccount />
        <GatehouseSection :title="t('account.profile')">
          <GatehouseForm
            :schema="localForms.rename"
            :state="profile"
            :action="account.rename"
            :submit-label="t('common.save')"
            :success-message="t('account.renamed')"
          >
            <UFormField :label="t('common.name')" name="name">
              <UInput v-model="profile.name" dir="auto" autocomplete="name" class="w-full" />
            </UFormField>
          </GatehouseForm>
        </GatehouseSection>
        <Address />
        <Password />
        <Factors />
        <Connections />
        <Sessions />
      </template>
      <GatehouseOwnData />
    </GatehousePage>
  </GatehouseShell>
</template>
