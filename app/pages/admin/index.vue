<script setup lang="ts">
definePageMeta({ middleware: 'gatehouse-first-admin-tab' })
</script>

<template>
  <p>Opening the administration…</p>
</template>
