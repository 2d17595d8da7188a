<script setup lang="ts">
import { useSessionContext } from '../../composables/useSessionContext'
import { useRoute } from '#imports'

definePageMeta({ auth: true })

const route = useRoute()
const { workspace } = useSessionContext()
</script>

<template>
  <GatehouseShell>
    <!-- During a switch Vue keeps this page on screen until the next is ready; its content must go at once. -->
    <NuxtPage v-if="workspace?.id === route.params.workspaceId" />
  </GatehouseShell>
</template>
