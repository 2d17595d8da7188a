<script setup lang="ts">
const text = defineModel<string>({ required: true })
</script>

<template>
  <input
    v-model="text" autocomplete="off" dir="auto"
    class="w-full min-w-0 rounded-md bg-default px-2.5 py-1.5 text-highlighted ring ring-accented outline-primary
      placeholder:text-dimmed focus-visible:outline-2 md:text-sm"
  >
</template>
