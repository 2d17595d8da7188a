<script setup lang="ts">
import { useIsInert } from '../../session/use-action'
import { useAppConfig } from '#imports'

const isInert = useIsInert()
const { icons } = useAppConfig().ui
</script>

<template>
  <GatehouseButton v-if="isInert" color="neutral" variant="ghost" class="p-1.5">
    <UIcon :name="icons.dark" class="hidden size-5 dark:inline-block" />
    <UIcon :name="icons.light" class="size-5 dark:hidden" />
  </GatehouseButton>
  <UColorModeButton v-else />
</template>
