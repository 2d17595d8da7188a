<script setup lang="ts">
const { signIn } = useGatehouseLocalAccount()
const form = reactive({ email: '', password: '' })
const problem = ref('')

function submit(): void {
  signIn(form, '/todos').catch(error => problem.value = describeFailure(error).message)
}
</script>

<template>
  <form method="post" @submit.prevent="submit">
    <input v-model="form.email" aria-label="Email" autocomplete="username">
    <input v-model="form.password" aria-label="Password" type="password" autocomplete="current-password">
    <button>Sign in</button>
    <p role="alert">{{ problem }}</p>
  </form>
</template>
