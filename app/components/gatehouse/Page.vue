<script setup lang="ts">
import { usePageTitle } from '../../session/page-context'

const props = defineProps<{ title: string, description?: string }>()
usePageTitle(() => props.title)
</script>

<template>
  <GatehouseScope>
    <div class="mx-auto w-full max-w-4xl space-y-6 px-4 py-6 sm:py-10">
      <header class="space-y-1">
        <h1 class="text-2xl font-semibold wrap-anywhere text-highlighted">
          <bdi>{{ title }}</bdi>
        </h1>
        <p v-if="description" class="wrap-anywhere text-muted">
          {{ description }}
        </p>
      </header>
      <slot />
    </div>
  </GatehouseScope>
</template>
