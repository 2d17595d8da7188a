<script setup lang="ts">
defineProps<{ label: string, to: string }>()
</script>

<template>
  <UButton :to="to" :label="label" icon="i-lucide-key-round" color="neutral" variant="outline" size="sm" />
</template>
