<script setup lang="ts">
import { loadText } from '../../../session/use-text'

definePageMeta({ auth: true, navigation: { label: 'tab.keys', icon: 'i-lucide-key-round', order: 70 } })
const t = await loadText()
</script>

<template>
  <GatehousePage :title="t('tab.keys')" :description="t('keys.description')">
    <GatehouseApiKeys />
  </GatehousePage>
</template>
