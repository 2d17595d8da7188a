<script setup lang="ts">
// Tells a password manager whose password a form holds, where nobody has to type the address.
defineProps<{ email?: string }>()
</script>

<template>
  <input :value="email" type="text" name="username" autocomplete="username" readonly hidden>
</template>
