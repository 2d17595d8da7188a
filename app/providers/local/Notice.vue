<script setup lang="ts">
import { ref } from 'vue'
import { useGatehousePaths } from '../../session/page-paths'
import { useAction, useIsInert } from '../../session/use-action'
import { useVisitor } from '../../session/visitor'
import { postToLocal } from './client'
import { useEarlierAccount } from './earlier-account'

const paths = useGatehousePaths()
const user = useVisitor()
const { earlier } = useEarlierAccount()
const { run, isPending, error } = useAction()
const isInert = useIsInert()
const outcome = ref<string>()

async function resend(): Promise<void> {
  const { channel } = await postToLocal<{ channel: string }>('send-verification-email')
  outcome.value = channel === 'console' ? 'This site sends no mail; the link is in the server\'s log.' : 'A new link is on its way.'
}
</script>

<template>
  <div v-if="user && !user.emailVerified" class="flex flex-wrap items-center justify-center gap-x-2 border-b border-default bg-muted px-4 py-1.5 text-center text-sm">
    <span class="wrap-anywhere" aria-live="polite">{{ error ?? outcome ?? `${user.email} is not verified yet.` }}</span>
    <UButton label="Send the link again" variant="link" size="sm" :loading="isPending" :disabled="isInert" @click="run(resend)" />
  </div>
  <div v-else-if="earlier && !earlier.isDeclined" class="flex flex-wrap items-center justify-center gap-x-2 border-b border-default bg-muted px-4 py-1.5 text-center text-sm">
    <span>Your password reset set an earlier account aside. Was it yours?</span>
    <UButton :to="paths.page('/account')" label="Review it" variant="link" size="sm" />
  </div>
</template>
