<script setup lang="ts">
import { loadText } from '../../../session/use-text'

definePageMeta({ auth: { permission: 'admin.access' }, navigation: { label: 'tab.audit', icon: 'i-lucide-scroll-text', order: 80 } })
const t = await loadText()
</script>

<template>
  <GatehousePage :title="t('tab.audit')">
    <GatehouseAuditLog />
  </GatehousePage>
</template>
