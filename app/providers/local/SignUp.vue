<script setup lang="ts">
import { reactive } from 'vue'
import { localForms, MIN_PASSWORD_LENGTH } from '../../../shared/local-account'
import { useGatehousePaths } from '../../session/page-paths'
import { EMAIL_INPUT, postToLocal } from './client'
import { navigateTo, useRoute } from '#imports'

const props = defineProps<{ returnTo: string }>()
const paths = useGatehousePaths()
const route = useRoute()
const state = reactive({ name: '', email: '', password: '' })

// On a closed site, the link that brought them here is what lets them make an account.
const code = /^\/(?:invite\/|setup\?code=)([\w-]+)/.exec(props.returnTo)?.[1]

async function signUp(form: object): Promise<void> {
  await postToLocal('sign-up/email', { ...form, code })
  await navigateTo(props.returnTo, { replace: true })
}
</script>

<template>
  <GatehouseCard title="Create your account" :description="code ? 'Then you can use your link.' : 'You get a workspace of your own.'">
    <GatehouseForm :schema="localForms.signUp" :state="state" :action="signUp" submit-label="Create account" block>
      <UFormField label="Name" name="name">
        <UInput v-model="state.name" dir="auto" autocomplete="name" class="w-full" />
      </UFormField>
      <UFormField label="Email" name="email">
        <UInput v-model="state.email" v-bind="EMAIL_INPUT" class="w-full" />
      </UFormField>
      <UFormField label="Password" name="password" :help="`At least ${MIN_PASSWORD_LENGTH} characters.`">
        <UInput v-model="state.password" type="password" autocomplete="new-password" class="w-full" />
      </UFormField>
    </GatehouseForm>
    <template #footer>
      Already have an account?
      <ULink :to="{ path: paths.page('/sign-in'), query: route.query }" class="font-medium text-primary underline">Sign in</ULink>
    </template>
  </GatehouseCard>
</template>
