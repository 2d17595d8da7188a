<script setup lang="ts">
definePageMeta({ key: 'sign-up', middleware: 'gatehouse-signed-out' })
</script>

<template>
  <GatehouseEntrance mode="sign-up" />
</template>
