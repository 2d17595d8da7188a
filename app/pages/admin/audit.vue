<script setup lang="ts">
import { loadText } from '../../session/use-text'

definePageMeta({
  auth: { permission: 'deployment.audit.read' },
  navigation: { group: 'admin', label: 'tab.audit', icon: 'i-lucide-scroll-text', order: 30 },
})
const t = await loadText()
</script>

<template>
  <GatehousePage :title="t('tab.audit')" :description="t('audit.siteDescription')">
    <GatehouseAuditLog site />
  </GatehousePage>
</template>
