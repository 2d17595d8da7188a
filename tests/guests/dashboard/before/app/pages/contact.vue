<script setup>
import { z } from 'zod'

const schema = z.object({ email: z.email() })
const state = reactive({ email: '' })
</script>

<template>
  <UForm :schema="schema" :state="state" class="space-y-4">
    <h1>Contact</h1>
    <UFormField label="Your address" name="email">
      <UInput v-model="state.email" />
    </UFormField>
    <UButton type="submit" label="Send" />
  </UForm>
</template>
