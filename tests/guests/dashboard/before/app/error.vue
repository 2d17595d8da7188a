<script setup>
defineProps({ error: { type: Object, required: true } })
</script>

<template>
  <h1 class="p-8 text-xl text-primary">The dashboard's own error page: {{ error.status }}</h1>
</template>
