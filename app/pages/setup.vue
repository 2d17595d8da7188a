<script setup lang="ts">
import { usePageTitle } from '../session/page-context'
import { useGatehousePaths } from '../session/page-paths'
import { useAction, useIsInert } from '../session/use-action'
import { loadText } from '../session/use-text'
import { useVisitor } from '../session/visitor'
import { navigateTo, useRoute } from '#imports'

definePageMeta({ auth: true, admitsNewcomers: true })
const t = await loadText()
usePageTitle(() => t('setup.pageTitle'))

const paths = useGatehousePaths()
const { code } = useRoute().query
const user = useVisitor()
const { run, isPending, error } = useAction()
const isInert = useIsInert()

async function redeem(): Promise<void> {
  await $fetch('/api/admin/bootstrap', { method: 'POST', body: { code } })
  await navigateTo(paths.page('/admin'), { replace: true })
}
</script>

<template>
  <GatehouseCentered>
    <GatehouseCard
      icon="i-lucide-shield-check" :title="t('setup.title')"
      :description="t('setup.description', { name: user?.email ?? t('setup.unnamed') })"
    >
      <GatehouseStatus :error="code ? error : t('setup.incomplete')" />
      <UButton :label="t('setup.submit')" block :loading="isPending" :disabled="isInert || !code" @click="run(redeem)" />
      <UButton :to="paths.home()" :label="t('common.notNow')" color="neutral" variant="ghost" block />
    </GatehouseCard>
  </GatehouseCentered>
</template>
