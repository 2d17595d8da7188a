<script setup lang="ts">
import { explainDenial } from '../../../shared/access/decision'
import { useDecision } from '../../composables/useCan'
import { useSessionContext } from '../../composables/useSessionContext'
import { useGatehousePaths } from '../../session/page-paths'
import { navigateTo } from '#imports'

definePageMeta({
  auth: true,
  layout: false,
  middleware(to) {
    // A member who is shut out of their usual workspace stays here, where they can still switch or leave.
    const { allowed, workspaceId } = useDecision('workspace.read').value
    return allowed ? navigateTo(useGatehousePaths(to).page(`/w/${workspaceId}`), { replace: true }) : undefined
  },
})

const paths = useGatehousePaths()
const { workspace } = useSessionContext()
const decision = useDecision('workspace.read')
</script>

<template>
  <GatehouseShell>
    <GatehousePage v-if="workspace" :title="workspace.name">
      <UButton v-if="decision.allowed" :to="paths.page(`/w/${workspace.id}`)" label="Open the workspace" />
      <GatehouseStatus v-else :error="explainDenial(decision)" />
    </GatehousePage>
  </GatehouseShell>
</template>
