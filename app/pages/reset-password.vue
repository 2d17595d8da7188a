<script setup lang="ts">
import { reactive, ref } from 'vue'
import { localForms, MIN_PASSWORD_LENGTH } from '../../shared/local-account'
import { isLocalProvider, postToLocal } from '../providers/local/client'
import { usePageTitle } from '../session/page-context'
import { useGatehousePaths } from '../session/page-paths'
import { describeFailure } from '../session/request-error'
import { useAsyncData, useRequestFetch, useRoute } from '#imports'

definePageMeta({ validate: () => isLocalProvider() })
usePageTitle(() => 'Choose a new password')

const paths = useGatehousePaths()
const route = useRoute()
const schema = localForms.resetPassword.omit({ token: true })
const state = reactive({ newPassword: '' })
const isDone = ref(false)
const requestFetch = useRequestFetch()
// An outage says nothing about the link, so the form is shown then.
const { data: refusal } = await useAsyncData('reset-link', () =>
  requestFetch('/api/auth/local/reset-password', { query: { token: route.query.token } }).then(() => '', (error) => {
    const { status, message } = describeFailure(error)
    return status === 400 ? message : ''
  }))

async function reset(form: object): Promise<void> {
  await postToLocal('reset-password', { ...form, token: route.query.token })
  isDone.value = true
}
</script>

<template>
  <GatehouseCentered>
    <GatehouseCard v-if="isDone" icon="i-lucide-circle-check" title="Your password is changed" description="You were signed out everywhere.">
      <UButton :to="paths.page('/sign-in')" label="Sign in" block />
    </GatehouseCard>
    <GatehouseCard v-else-if="refusal" icon="i-lucide-mail-x" title="This link no longer works" :description="refusal">
      <UButton :to="paths.page('/forgot-password')" label="Ask for a new link" block />
    </GatehouseCard>
    <GatehouseCard v-else title="Choose a new password">
      <GatehouseForm :schema="schema" :state="state" :action="reset" submit-label="Change password" block>
        <UFormField label="New password" name="newPassword" :help="`At least ${MIN_PASSWORD_LENGTH} characters.`">
          <UInput v-model="state.newPassword" type="password" autocomplete="new-password" class="w-full" />
        </UFormField>
      </GatehouseForm>
      <template #footer>
        <ULink :to="paths.page('/forgot-password')" class="font-medium text-primary">Ask for a new link</ULink>
      </template>
    </GatehouseCard>
  </GatehouseCentered>
</template>
