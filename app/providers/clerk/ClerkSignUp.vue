<script setup lang="ts">
import { SignUp } from '@clerk/vue'
import ClerkCard from './ClerkCard.vue'
import { flowUrl, formPath, withBasePath } from './flow-urls'

defineProps<{ returnTo: string }>()
</script>

<template>
  <ClerkCard name="sign-up">
    <SignUp
      routing="path"
      :path="formPath('/sign-up')"
      :sign-in-url="flowUrl('/sign-in', returnTo)"
      :force-redirect-url="withBasePath(returnTo)"
      :sign-in-force-redirect-url="withBasePath(returnTo)"
    />
  </ClerkCard>
</template>
