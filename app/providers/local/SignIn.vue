<script setup lang="ts">
import { reactive } from 'vue'
import { localForms } from '../../../shared/local-account'
import { useGatehouseLocalAccount } from '../../composables/useGatehouseLocalAccount'
import { useSiteName } from '../../session/page-context'
import { useGatehousePaths } from '../../session/page-paths'
import { useText } from '../../session/use-text'
import { EMAIL_INPUT } from './client'
import { useRoute } from '#imports'

defineProps<{ returnTo: string }>()
const t = useText()
const paths = useGatehousePaths()
const route = useRoute()
const siteName = useSiteName()
const { signIn } = useGatehouseLocalAccount()
const state = reactive({ email: '', password: '' })
</script>

<template>
  <GatehouseCard :title="t('signIn.title', { site: siteName })" :description="t('signIn.description')">
    <GatehouseForm :schema="localForms.signIn" :state="state" :action="form => signIn(form, returnTo)" :submit-label="t('signIn.action')" block>
      <UFormField :label="t('common.email')" name="email">
        <UInput v-model="state.email" v-bind="EMAIL_INPUT" class="w-full" />
      </UFormField>
      <UFormField :label="t('signIn.password')" name="password">
        <UInput v-model="state.password" type="password" autocomplete="current-password" class="w-full" />
      </UFormField>
    </GatehouseForm>
    <p v-if="paths.has('/forgot-password')" class="text-center text-sm">
      <ULink :to="paths.page('/forgot-password')">{{ t('signIn.forgot') }}</ULink>
    </p>
    <template v-if="paths.has('/sign-up')" #footer>
      {{ t('signIn.noAccount') }}
      <ULink :to="{ path: paths.page('/sign-up'), query: route.query }" class="font-medium text-primary underline">{{ t('signUp.action') }}</ULink>
    </template>
  </GatehouseCard>
</template>
