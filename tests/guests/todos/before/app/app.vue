<script setup>
const localePath = useLocalePath()
</script>

<template>
  <NuxtLayout>
    <NuxtPage />
  </NuxtLayout>
  <footer class="flex gap-4 p-4 text-sm">
    <NuxtLink :to="localePath('/about')" no-prefetch>About</NuxtLink>
    <NuxtLink :to="localePath('/todos')" no-prefetch>Todos</NuxtLink>
  </footer>
</template>
