<script setup lang="ts">
defineProps<{ name: string }>()
</script>

<template>
  <div class="flex min-w-0 flex-1 basis-44 items-center gap-3">
    <span class="grid size-8 shrink-0 place-content-center rounded-md bg-accented text-highlighted">
      <UIcon name="i-lucide-users" class="size-4" />
    </span>
    <div class="min-w-0 text-sm">
      <p class="truncate font-medium text-highlighted"><bdi>{{ name }}</bdi></p>
      <slot />
    </div>
  </div>
</template>
