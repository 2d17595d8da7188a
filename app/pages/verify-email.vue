<script setup lang="ts">
import { isLocalProvider } from '../providers/local/client'
import { usePageTitle } from '../session/page-context'
import { useGatehousePaths } from '../session/page-paths'
import { describeFailure } from '../session/request-error'
import { useVisitor } from '../session/visitor'
import { useAsyncData, useRequestFetch, useRoute } from '#imports'

definePageMeta({ auth: true, admitsNewcomers: true, validate: () => isLocalProvider() })
usePageTitle(() => 'Verify your email')

const paths = useGatehousePaths()
const { token } = useRoute().query
const visitor = useVisitor()
const requestFetch = useRequestFetch()
const { data: outcome } = await useAsyncData('verify-email', () =>
  requestFetch('/api/auth/local/verify-email', { query: { token } }).then(
    () => ({ icon: 'i-lucide-mail-check', title: 'Your email is verified' }),
    error => ({ icon: 'i-lucide-mail-x', title: 'Your email was not verified', description: describeFailure(error).message }),
  ))
</script>

<template>
  <GatehouseCentered>
    <GatehouseCard v-if="outcome" v-bind="outcome">
      <UButton v-if="visitor?.id" :to="paths.home()" label="Go to your workspace" block />
      <p v-else class="text-center text-sm">To join, open your invitation link again.</p>
    </GatehouseCard>
  </GatehouseCentered>
</template>
