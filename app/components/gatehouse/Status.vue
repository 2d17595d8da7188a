<script setup lang="ts">
import { useText } from '../../session/use-text'

defineProps<{ error?: string, success?: string }>()
const t = useText()
</script>

<template>
  <UAlert v-if="error" role="alert" color="error" variant="subtle" icon="i-lucide-circle-alert" :title="t.translate(error)" class="wrap-anywhere" />
  <UAlert v-else-if="success" role="status" color="success" variant="subtle" icon="i-lucide-circle-check" :title="success" class="wrap-anywhere" />
</template>
