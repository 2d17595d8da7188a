<script setup lang="ts">
import { useClerk } from '@clerk/vue'
import type { Remedy } from '../../../shared/access/decision'
import { useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'
import SignInAgain from '../SignInAgain.vue'

// Clerk's own reverification has no public form for Vue, so this is a new sign-in.
defineProps<{ need: Remedy, returnTo: string }>()
const t = useText()
const clerk = useClerk()
const isInert = useIsInert()
</script>

<template>
  <SignInAgain :need="need" :return-to="returnTo">
    <UButton
      v-if="need === 'two-factor'" :label="t('confirmSignIn.openProfile')" color="neutral" variant="outline" block
      :disabled="isInert || !clerk" @click="clerk?.openUserProfile()"
    />
  </SignInAgain>
</template>
