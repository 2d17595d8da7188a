<script setup lang="ts">
import { useIsInAppLayout } from '../../session/page-context'

const isInAppLayout = useIsInAppLayout()
</script>

<template>
  <GatehouseRoot>
    <div v-if="isInAppLayout" class="flex w-full flex-col items-center gap-6 px-4 py-10">
      <slot />
    </div>
    <main v-else class="gatehouse-page flex min-h-dvh flex-col items-center gap-6 bg-muted px-4 pt-[12dvh] pb-10 dark:bg-default">
      <GatehouseLogo />
      <slot />
    </main>
  </GatehouseRoot>
</template>
