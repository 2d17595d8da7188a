<script setup lang="ts">
const paths = useGatehousePaths()
</script>

<template>
  <NuxtLink v-if="paths.has('/sign-up')" :to="paths.page('/sign-up')">Sign up</NuxtLink>
  <NuxtLink :to="paths.home()">Open the app</NuxtLink>
</template>
