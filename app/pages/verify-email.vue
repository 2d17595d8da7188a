<script setup lang="ts">
import { ADDRESS_TOKEN_PREFIX } from '../../shared/local-account'
import { useGatehouseLocalAccount } from '../composables/useGatehouseLocalAccount'
import { isLocalProvider } from '../providers/local/client'
import ConfirmAddress from '../providers/local/ConfirmAddress.vue'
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
const changesAddress = token.startsWith(ADDRESS_TOKEN_PREFIX)
const visitor = useVisitor()
const { verifyEmail } = useGatehouseLocalAccount()
const { data: outcome } = await useAsyncData('verify-email', () =>
  verifyEmail(token).then(
    () => ({ icon: 'i-lucide-mail-check', title: t('verify.done') }),
    error => ({ icon: 'i-lucide-mail-x', title: t('verify.failed'), description: describeFailure(error).message }),
  ), { immediate: !changesAddress })
</script>

<template>
  <GatehouseCentered>
    <ConfirmAddress v-if="changesAddress" :token="token" />
    <GatehouseCard v-else-if="outcome" v-bind="outcome">
      <UButton v-if="visitor?.id" :to="paths.home()" :label="t('common.goToWorkspace')" block />
      <p v-else class="text-center text-sm">{{ t('verify.toJoin') }}</p>
    </GatehouseCard>
  </GatehouseCentered>
</template>
