<script setup lang="ts">
import { usePageSettings } from '../../session/page-paths'

const { isolate } = usePageSettings()
</script>

<template>
  <!-- An app with Nuxt UI has its own `UApp`, and a second one would show each of its overlays twice. -->
  <GatehouseScope v-if="isolate">
    <slot />
  </GatehouseScope>
  <UApp v-else :toaster="null">
    <slot />
  </UApp>
</template>
