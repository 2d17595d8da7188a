<script setup lang="ts">
import { loadText } from '../../../session/use-text'

definePageMeta({ auth: { permission: 'workspace.read' }, navigation: { label: 'tab.groups', icon: 'i-lucide-boxes', order: 62 } })
const t = await loadText()
</script>

<template>
  <GatehousePage :title="t('tab.groups')" :description="t('groups.description')">
    <GatehouseGroups />
  </GatehousePage>
</template>
