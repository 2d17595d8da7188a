<script setup lang="ts">
const inWorkspace = useWorkspaceUrl()
</script>

<template>
  <img :src="inWorkspace('/api/logo')" alt="">
</template>
