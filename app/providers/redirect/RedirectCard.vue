<script setup lang="ts">
import { joinURL, withQuery } from 'ufo'
import { computed } from 'vue'
import { useSiteName } from '../../session/page-context'
import { useAuthProviderId } from '../registry'
import { useGatehousePaths } from '../../session/page-paths'
import { useRoute, useRuntimeConfig } from '#imports'

const props = defineProps<{ returnTo: string, isSignUp?: boolean }>()

// The URL only picks a sentence, so a link cannot put words on this page.
const FAILURES = new Map<unknown, string>([
  ['expired', 'That sign-in has expired, or began in another browser. Try again, with cookies allowed.'],
  ['denied', 'The sign-in was cancelled, or your account may not use this site.'],
  ['refused', 'Your identity provider did not confirm that sign-in. Try again.'],
  ['failed', 'Your identity provider gave no usable answer. Try again, and tell this site\'s administrator if it keeps happening.'],
])

const paths = useGatehousePaths()
const route = useRoute()
const siteName = useSiteName()
const startPath = joinURL(useRuntimeConfig().app.baseURL, 'api/auth', useAuthProviderId(), 'sign-in')
const startUrl = computed(() => withQuery(startPath, { redirect: props.returnTo, screen: props.isSignUp ? 'sign-up' : undefined }))
</script>

<template>
  <GatehouseCard :title="isSignUp ? `Sign up for ${siteName}` : `Sign in to ${siteName}`" description="You will continue with your identity provider, then come back here.">
    <GatehouseStatus :error="FAILURES.get(route.query.error)" />
    <UButton :to="startUrl" external :label="isSignUp ? 'Continue to sign up' : 'Continue to sign in'" block />
    <template v-if="paths.has('/sign-up')" #footer>
      {{ isSignUp ? 'Already have an account?' : 'No account yet?' }}
      <ULink :to="{ path: paths.page(isSignUp ? '/sign-in' : '/sign-up'), query: { redirect: route.query.redirect } }" class="font-medium text-primary underline">{{ isSignUp ? 'Sign in' : 'Sign up' }}</ULink>
    </template>
  </GatehouseCard>
</template>
