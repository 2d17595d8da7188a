<script setup>
definePageMeta({ auth: { permission: 'workspace.read' } })
</script>

<template>
  <Pricing />
</template>
