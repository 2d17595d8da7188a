<script setup lang="ts">
import { usePageTitle } from '../session/page-context'
import { useGatehousePaths } from '../session/page-paths'
import { useAction, useIsInert } from '../session/use-action'
import { useVisitor } from '../session/visitor'
import { navigateTo, useRoute } from '#imports'

definePageMeta({ auth: true, admitsNewcomers: true })
usePageTitle(() => 'First administrator')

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
    <GatehouseCard icon="i-lucide-shield-check" title="Set up this site" :description="`This link makes ${user?.email ?? 'your account'} the first administrator. It works once.`">
      <GatehouseStatus :error="code ? error : 'The link is incomplete. Copy all of it from the terminal.'" />
      <UButton label="Become administrator" block :loading="isPending" :disabled="isInert || !code" @click="run(redeem)" />
      <UButton :to="paths.home()" label="Not now" color="neutral" variant="ghost" block />
    </GatehouseCard>
  </GatehouseCentered>
</template>
