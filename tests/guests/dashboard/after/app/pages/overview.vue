<script setup>
definePageMeta({ auth: true, layout: 'signed-in' })
const { workspace } = useSessionContext()
</script>

<template>
  <div class="space-y-4 p-4">
    <h1 class="text-2xl">Overview of {{ workspace?.name }}</h1>
    <GatehouseMembers />
  </div>
</template>
