<script setup lang="ts">
import { useSiteName } from '../../session/page-context'
import { useGatehousePaths } from '../../session/page-paths'

defineProps<{ compact?: boolean }>()
const paths = useGatehousePaths()
const name = useSiteName()
</script>

<template>
  <NuxtLink :to="paths.localized('/')" class="flex shrink-0 items-center gap-2 font-semibold text-highlighted" :aria-label="name">
    <span class="grid size-7 place-content-center rounded-md bg-primary text-inverted">
      <UIcon name="i-lucide-castle" class="size-4" />
    </span>
    <span :class="{ 'max-sm:hidden': compact }">{{ name }}</span>
  </NuxtLink>
</template>
