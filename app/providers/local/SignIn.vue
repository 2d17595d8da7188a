<script setup lang="ts">
import { reactive } from 'vue'
import { localForms } from '../../../shared/local-account'
import { useSiteName } from '../../session/page-context'
import { useGatehousePaths } from '../../session/page-paths'
import { EMAIL_INPUT, postToLocal } from './client'
import { navigateTo, useRoute } from '#imports'

const props = defineProps<{ returnTo: string }>()
const paths = useGatehousePaths()
const route = useRoute()
const siteName = useSiteName()
const state = reactive({ email: '', password: '' })

async function signIn(form: object): Promise<void> {
  await postToLocal('sign-in/email', form)
  await navigateTo(props.returnTo, { replace: true })
}
</script>

<template>
  <GatehouseCard :title="`Sign in to ${siteName}`" description="Welcome back.">
    <GatehouseForm :schema="localForms.signIn" :state="state" :action="signIn" submit-label="Sign in" block>
      <UFormField label="Email" name="email">
        <UInput v-model="state.email" v-bind="EMAIL_INPUT" class="w-full" />
      </UFormField>
      <UFormField label="Password" name="password">
        <UInput v-model="state.password" type="password" autocomplete="current-password" class="w-full" />
      </UFormField>
    </GatehouseForm>
    <p v-if="paths.has('/forgot-password')" class="text-center text-sm">
      <ULink :to="paths.page('/forgot-password')">Forgot your password?</ULink>
    </p>
    <template v-if="paths.has('/sign-up')" #footer>
      No account yet?
      <ULink :to="{ path: paths.page('/sign-up'), query: route.query }" class="font-medium text-primary underline">Sign up</ULink>
    </template>
  </GatehouseCard>
</template>
