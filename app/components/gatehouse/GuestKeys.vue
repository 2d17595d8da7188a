<script setup lang="ts">
// A guest has no tab for API keys. But a key that they made in an earlier role still opens what is shared with them.
import { useGatehouseApiKeys } from '../../composables/useGatehouseApiKeys'

const { list } = useGatehouseApiKeys()
</script>

<template>
  <GatehouseApiKeys v-if="list.items.length > 0" />
</template>
