<script setup lang="ts">
import { SignIn } from '@clerk/vue'
import ClerkCard from './ClerkCard.vue'
import { flowUrl, formPath, withBasePath } from './flow-urls'

defineProps<{ returnTo: string }>()
</script>

<template>
  <ClerkCard name="sign-in">
    <SignIn
      routing="path"
      :path="formPath('/sign-in')"
      :sign-up-url="flowUrl('/sign-up', returnTo)"
      :force-redirect-url="withBasePath(returnTo)"
      :sign-up-force-redirect-url="withBasePath(returnTo)"
    />
  </ClerkCard>
</template>
