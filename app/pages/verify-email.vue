<script setup lang="ts">
import { useGatehouseLocalAccount } from '../composables/useGatehouseLocalAccount'
import { isLocalProvider } from '../providers/local/client'
import { usePageTitle } from '../session/page-context'
import { useGatehousePaths } from '../session/page-paths'
import { describeFailure } from '../session/request-error'
import { loadText } from '../session/use-text'
import { useVisitor } from '../session/visitor'
import { useAsyncData, useRoute } from '#imports'

definePageMeta({ auth: true, admitsNewcomers: true, validate: () => isLocalProvider() })
const t = await loadText()
usePageTitle(() => t('verify.title'))

const paths = useGatehousePaths()
const token = String(useRoute().query.token ?? '')
const visitor = useVisitor()
const { verifyEmail } = useGatehouseLocalAccount()
const { data: outcome } = await useAsyncData('verify-email', () =>
  verifyEmail(token).then(
    () => ({ icon: 'i-lucide-mail-check', title: t('verify.done') }),
    error => ({ icon: 'i-lucide-mail-x', title: t('verify.failed'), description: describeFailure(error).message }),
  ))
</script>

<template>
  <GatehouseCentered>
    <GatehouseCard v-if="outcome" v-bind="outcome">
      <UButton v-if="visitor?.id" :to="paths.home()" :label="t('common.goToWorkspace')" block />
      <p v-else class="text-center text-sm">{{ t('verify.toJoin') }}</p>
    </GatehouseCard>
  </GatehouseCentered>
</template>
