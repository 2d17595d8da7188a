<script setup lang="ts">
import { onMounted, watch } from 'vue'
import { useAuthClient, useAuthProviderId } from '../../providers/auth-client'
import { takeKeptReturnPath } from '../../session/kept-return-path'
import { usePageTitle, useReturnPath } from '../../session/page-context'
import { loadText } from '../../session/use-text'
import { useVisitor } from '../../session/visitor'
import { navigateTo, useRoute } from '#imports'

const props = defineProps<{ mode: 'sign-in' | 'sign-up' }>()
const t = await loadText()
const route = useRoute()
const client = useAuthClient()
const flow = props.mode === 'sign-up' ? client?.SignUp ?? client?.SignIn : client?.SignIn
const isAuthOff = !useAuthProviderId()
const returnTo = useReturnPath()
const visitor = useVisitor()

usePageTitle(() => props.mode === 'sign-up' ? t('signUp.action') : t('signIn.action'))
// Follows a sign-in here or in another tab.
watch(() => visitor.value !== null, signedIn => signedIn && navigateTo(returnTo.value, { replace: true }))
onMounted(async () => {
  const kept = takeKeptReturnPath()
  const redirect = route.query.redirect ? findPathWithFragment() : kept
  if (redirect) await navigateTo({ query: { ...route.query, redirect } }, { replace: true })
})

/** The server never sees a link's fragment. The browser carries it through the redirect, onto this page's URL. */
function findPathWithFragment(): string | null {
  return location.hash && !returnTo.value.includes('#') ? returnTo.value + location.hash : null
}
</script>

<template>
  <GatehouseCentered>
    <component :is="flow" v-if="flow" :return-to="returnTo" />
    <GatehouseCard
      v-else-if="isAuthOff" icon="i-lucide-lock-open" :title="t('signIn.offTitle')" :description="t('signIn.offDescription')"
    />
    <GatehouseCard v-else icon="i-lucide-key-round" :title="t('signIn.elsewhereTitle')" :description="t('signIn.elsewhereDescription')" />
  </GatehouseCentered>
</template>
