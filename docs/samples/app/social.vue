<script setup lang="ts">
const { providers, failure, signIn } = await useGatehouseSocialSignIn()
</script>

<template>
  <p v-if="failure" role="alert">{{ failure.provider.label }}: {{ failure.reason }}</p>
  <button v-for="{ id, label } in providers" :key="id" @click="signIn(id, { returnTo: '/todos' })">{{ label }}</button>
</template>
