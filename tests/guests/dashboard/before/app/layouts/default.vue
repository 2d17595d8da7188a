<script setup>
const items = [['About', '/about'], ['Contact', '/contact'], ['Orders', '/admin/orders'], ['Bank account', '/account']]
  .map(([label, to]) => ({ label, to, prefetch: false }))
</script>

<template>
  <div>
    <UNavigationMenu :items="items" class="border-b border-default px-4" />
    <main class="space-y-4 p-4">
      <slot />
    </main>
  </div>
</template>
