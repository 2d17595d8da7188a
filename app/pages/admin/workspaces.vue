<script setup lang="ts">
import { shallowRef } from 'vue'
import type { WorkspaceOverview } from '../../../shared/administration'
import { nameOf } from '../../../shared/team'
import { useGatehousePaths } from '../../session/page-paths'
import { useIsInert } from '../../session/use-action'
import { usePagedList } from '../../session/use-paged-list'

definePageMeta({ auth: { permission: 'deployment.admin' }, navigation: { group: 'admin', label: 'Workspaces', icon: 'i-lucide-layout-grid', order: 20 } })
const paths = useGatehousePaths()
const list = usePagedList<WorkspaceOverview>('/api/admin/workspaces')
const isInert = useIsInert()
const ownerless = shallowRef<WorkspaceOverview>()
</script>

<template>
  <GatehousePage title="Workspaces" description="Their content stays closed to anyone who is not a member.">
    <GatehouseSection title="Newest first">
      <GatehouseList v-slot="{ item: workspace }" :list="list" :key-of="workspace => workspace.id" label="Workspaces" empty="No workspaces.">
        <GatehouseAvatar :name="workspace.name" square />
        <div class="min-w-0 flex-1 basis-44 text-sm">
          <p class="truncate font-medium text-highlighted"><bdi>{{ workspace.name }}</bdi></p>
          <p class="truncate text-muted">
            Owned by <NuxtLink :to="paths.page(`/admin/users/${workspace.owner.userId}`)" class="underline"><bdi>{{ nameOf(workspace.owner) }}</bdi></NuxtLink>{{ workspace.hasActiveOwner === false ? ', who cannot sign in' : '' }}
          </p>
        </div>
        <UButton
          v-if="workspace.hasActiveOwner === false" label="Appoint an owner" icon="i-lucide-triangle-alert" color="neutral" variant="outline" size="sm"
          :disabled="isInert" @click="ownerless = workspace"
        />
        <GatehouseTime :at="workspace.createdAt" class="text-sm text-muted" />
      </GatehouseList>
    </GatehouseSection>
    <GatehouseAppointOwner v-if="ownerless" :workspace="ownerless" @appointed="list.refresh" @close="ownerless = undefined" />
  </GatehousePage>
</template>
