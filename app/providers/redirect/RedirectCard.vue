<script setup lang="ts">
import { joinURL, withQuery } from 'ufo'
import { computed } from 'vue'
import { useSiteName } from '../../session/page-context'
import { useAuthProviderId } from '../registry'
import { useGatehousePaths } from '../../session/page-paths'
import { useText } from '../../session/use-text'
import { useRoute, useRuntimeConfig } from '#imports'

const props = defineProps<{ returnTo: string, isSignUp?: boolean }>()
const t = useText()

// The URL only picks a sentence, so a link cannot put words on this page.
const FAILURES = ['expired', 'denied', 'refused', 'failed'] as const

const paths = useGatehousePaths()
const route = useRoute()
const siteName = useSiteName()
const startPath = joinURL(useRuntimeConfig().app.baseURL, 'api/auth', useAuthProviderId(), 'sign-in')
const failure = computed(() => FAILURES.find(name => name === route.query.error))
const startUrl = computed(() => withQuery(startPath, { redirect: props.returnTo, screen: props.isSignUp ? 'sign-up' : undefined }))
</script>

<template>
  <GatehouseCard :title="t(isSignUp ? 'issuer.signUpTitle' : 'signIn.title', { site: siteName })" :description="t('issuer.description')">
    <GatehouseStatus :error="failure && t(`issuer.${failure}`)" />
    <UButton :to="startUrl" external :label="isSignUp ? t('issuer.signUp') : t('issuer.signIn')" block />
    <template v-if="paths.has('/sign-up')" #footer>
      {{ isSignUp ? t('signUp.hasAccount') : t('signIn.noAccount') }}
      <ULink :to="{ path: paths.page(isSignUp ? '/sign-in' : '/sign-up'), query: { redirect: route.query.redirect } }" class="font-medium text-primary underline">{{ isSignUp ? t('signIn.action') : t('signUp.action') }}</ULink>
    </template>
  </GatehouseCard>
</template>
