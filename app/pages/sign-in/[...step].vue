<script setup lang="ts">
definePageMeta({ key: 'sign-in', middleware: 'gatehouse-signed-out' })
</script>

<template>
  <GatehouseEntrance mode="sign-in" />
</template>
