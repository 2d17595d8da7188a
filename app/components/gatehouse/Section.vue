<script setup lang="ts">
defineProps<{ title: string, description?: string }>()
</script>

<template>
  <GatehouseScope>
    <section class="space-y-4 rounded-lg p-4 ring ring-default sm:p-6" :aria-label="title">
      <header class="flex flex-wrap items-start justify-between gap-3">
        <div class="min-w-0 flex-1 basis-48 space-y-1">
          <h2 class="font-semibold text-highlighted">
            {{ title }}
          </h2>
          <p v-if="description" class="text-sm text-muted">
            {{ description }}
          </p>
        </div>
        <slot name="actions" />
      </header>
      <slot />
    </section>
  </GatehouseScope>
</template>
