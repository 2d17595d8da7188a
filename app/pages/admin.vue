<script setup lang="ts">
definePageMeta({ auth: true })
</script>

<template>
  <GatehouseShell tabs="admin">
    <NuxtPage />
  </GatehouseShell>
</template>
