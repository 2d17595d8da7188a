<script setup lang="ts">
import { shallowRef } from 'vue'
import type { WorkspaceOverview } from '../../../shared/administration'
import { nameOf } from '../../../shared/people'
import { useGatehousePaths } from '../../session/page-paths'
import { useIsInert } from '../../session/use-action'
import { usePagedList } from '../../session/use-paged-list'
import { loadText } from '../../session/use-text'

definePageMeta({
  auth: { permission: 'deployment.admin' },
  navigation: { group: 'admin', label: 'tab.workspaces', icon: 'i-lucide-layout-grid', order: 20 },
})
const t = await loadText()
const paths = useGatehousePaths()
const list = usePagedList<WorkspaceOverview>('/api/admin/workspaces')
const isInert = useIsInert()
const ownerless = shallowRef<WorkspaceOverview>()
</script>

<template>
  <GatehousePage :title="t('tab.workspaces')" :description="t('workspaces.description')">
    <GatehouseSection :title="t('common.newestFirst')">
      <GatehouseList
        v-slot="{ item: workspace }" :list="list" :key-of="workspace => workspace.id"
        :label="t('tab.workspaces')" :empty="t('workspaces.empty')"
      >
        <GatehouseAvatar :name="workspace.name" square />
        <div class="min-w-0 flex-1 basis-44 text-sm">
          <p class="truncate font-medium text-highlighted"><bdi>{{ workspace.name }}</bdi></p>
          <p class="truncate text-muted">
            <GatehouseText :of="workspace.hasActiveOwner === false ? 'workspaces.absentOwner' : 'workspaces.owner'">
              <template #name>
                <NuxtLink :to="paths.page(`/admin/users/${workspace.owner.userId}`)" class="underline">
                  <bdi>{{ nameOf(workspace.owner, t) }}</bdi>
                </NuxtLink>
              </template>
            </GatehouseText>
          </p>
        </div>
        <UButton
          v-if="workspace.hasActiveOwner === false" :label="t('appoint.title')" icon="i-lucide-triangle-alert"
          color="neutral" variant="outline" size="sm" :disabled="isInert" @click="ownerless = workspace"
        />
        <GatehouseTime :at="workspace.createdAt" class="text-sm text-muted" />
      </GatehouseList>
    </GatehouseSection>
    <GatehouseAppointOwner v-if="ownerless" :workspace="ownerless" @appointed="list.refresh" @close="ownerless = undefined" />
  </GatehousePage>
</template>
