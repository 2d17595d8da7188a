<script setup lang="ts">
import { ref } from 'vue'
import { useAuthClient, useAuthProviderId } from '../../providers/registry'
import { useGatehousePaths } from '../../session/page-paths'
import { useAction, useIsInert } from '../../session/use-action'
import { useRouter } from '#imports'

const ERASURE_EFFECTS = 'Your name, address, API keys and invitations are removed, and so is each workspace that nobody else is in.'

const paths = useGatehousePaths()
const router = useRouter()
const client = useAuthClient()
const isInert = useIsInert()
const { run, isPending, error } = useAction()
const isConfirming = ref(false)
const whatStays = useAuthProviderId() === 'local' ? '' : ' Your account at the sign-in provider stays.'

/** Fetched first, so that a refusal or a broken download is shown, and not saved as the file. */
async function download(): Promise<void> {
  const data = await $fetch<object>('/api/account/export', { retry: false, parseResponse: JSON.parse })
  const href = URL.createObjectURL(new Blob([JSON.stringify(data, null, 2)], { type: 'application/json' }))
  Object.assign(document.createElement('a'), { href, download: 'account.json' }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

async function erase(): Promise<void> {
  await $fetch('/api/account', { method: 'DELETE' })
  // The account is gone either way. If the provider's session stays, the next page says so and offers to end it.
  await client?.signOut?.().catch(() => {})
  location.assign(router.resolve(paths.page('/sign-in')).href)
}
</script>

<template>
  <GatehouseSection title="Your data" description="Your profile, workspaces, keys, activity and what you wrote, as one JSON file.">
    <template #actions>
      <UButton label="Export my data" color="neutral" variant="outline" :loading="isPending" :disabled="isInert" @click="run(download)" />
    </template>
  </GatehouseSection>
  <GatehouseSection title="Erase your account" :description="ERASURE_EFFECTS + whatStays">
    <template #actions>
      <UButton label="Erase my account" color="error" variant="outline" :disabled="isInert" @click="isConfirming = true" />
    </template>
  </GatehouseSection>
  <GatehouseConfirm
    v-if="isConfirming" title="Erase your account?" :description="`${ERASURE_EFFECTS} This cannot be undone.`"
    phrase="erase" mismatch="That is not the word." confirm-label="Erase account" :action="erase" @close="isConfirming = false"
  />
  <GatehouseFailure v-model="error" title="Nothing was exported" />
</template>
