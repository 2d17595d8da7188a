<script setup lang="ts">
import { loadText } from '../../session/use-text'

definePageMeta({ middleware: 'gatehouse-first-admin-tab' })
const t = await loadText()
</script>

<template>
  <p>{{ t('admin.opening') }}</p>
</template>
