<script setup lang="ts">
import { explainDenial } from '../../../shared/access/explain-denial'
import { useDecision } from '../../composables/useCan'
import { useSessionContext } from '../../composables/useSessionContext'
import { useGatehousePaths } from '../../session/page-paths'
import { loadText } from '../../session/use-text'

definePageMeta({ auth: true, middleware: 'gatehouse-usual-workspace' })

const t = await loadText()
const paths = useGatehousePaths()
const { workspace } = useSessionContext()
const decision = useDecision('workspace.read')
</script>

<template>
  <GatehouseShell>
    <GatehousePage v-if="workspace" :title="workspace.name">
      <UButton v-if="decision.allowed" :to="paths.page(`/w/${workspace.id}`)" :label="t('common.openWorkspace')" />
      <GatehouseSection v-else-if="decision.deniedBy === 'role'" :title="t('guest.title')" :description="t('guest.description')" />
      <GatehouseStatus v-else :error="explainDenial(decision)" :remedy="decision.remedy" />
    </GatehousePage>
  </GatehouseShell>
</template>
