<script setup lang="ts">
defineProps<{ thread: { id: string, title: string, restricted: boolean } }>()
const emit = defineEmits<{ refresh: [], restrict: [boolean] }>()
const isSharing = ref(false)
</script>

<template>
  <button @click="isSharing = true">Share</button>
  <GatehouseShareDialog
    v-if="isSharing" :id="thread.id" kind="thread" :title="thread.title" :restricted="thread.restricted"
    @close="isSharing = false" @changed="emit('refresh')"
  >
    <USwitch :model-value="thread.restricted" label="Private" @update:model-value="emit('restrict', $event)" />
  </GatehouseShareDialog>
</template>
