<script setup lang="ts">
import { computed } from 'vue'
import type { PolicyState } from '../../../../shared/policies/entries'
import { usePagedList } from '../../../session/use-paged-list'
import { loadText } from '../../../session/use-text'
import { useWorkspaceApi } from '../../../session/workspace-api'

definePageMeta({ auth: { permission: 'plugins.manage' }, navigation: { label: 'tab.policies', icon: 'i-lucide-shield-check', order: 74 } })

const t = await loadText()
const list = usePagedList<PolicyState>(`${useWorkspaceApi()}/policies`)
const fixed = computed(() => list.items.filter(policy => !policy.isOptional))
</script>

<template>
  <GatehousePage :title="t('tab.policies')" :description="t('policies.description')">
    <GatehouseList
      v-if="list.items.length === 0" :list="list" :key-of="policy => policy.id"
      :label="t('tab.policies')" :empty="t('policies.empty')"
    />
    <GatehousePolicyForm v-for="policy in list.items.filter(({ isOptional }) => isOptional)" :key="policy.id" :policy="policy" />
    <GatehouseSection v-if="fixed.length > 0" :title="t('policies.fixed')" :description="t('policies.fixedDescription')">
      <p class="flex flex-wrap gap-2">
        <UBadge v-for="{ id } in fixed" :key="id" :label="id" color="neutral" variant="subtle" icon="i-lucide-lock" />
      </p>
    </GatehouseSection>
  </GatehousePage>
</template>
