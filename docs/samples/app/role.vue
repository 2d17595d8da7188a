<script setup lang="ts">
const t = await useGatehouseText()
const { role } = useSessionContext()
</script>

<template>
  <p>{{ t('common.role') }}: {{ t.role(role) }}</p>
</template>
