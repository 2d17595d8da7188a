<script setup lang="ts">
import { computed } from 'vue'
import { useSiteName } from '../../session/page-context'
import { useGatehousePaths } from '../../session/page-paths'
import { useText } from '../../session/use-text'
import { useIssuerFlow } from './issuer-flow'
import { useRoute } from '#imports'

const props = defineProps<{ returnTo: string, isSignUp?: boolean }>()
const t = useText()
const paths = useGatehousePaths()
const route = useRoute()
const siteName = useSiteName()
const { failure, startUrl } = useIssuerFlow(() => ({ redirect: props.returnTo, screen: props.isSignUp ? 'sign-up' : undefined }))
const otherPage = computed(() => ({
  path: paths.page(props.isSignUp ? '/sign-in' : '/sign-up'),
  query: { redirect: route.query.redirect },
}))
</script>

<template>
  <GatehouseCard :title="t(isSignUp ? 'issuer.signUpTitle' : 'signIn.title', { site: siteName })" :description="t('issuer.description')">
    <GatehouseStatus :error="failure && t(`issuer.${failure}`)" />
    <UButton :to="startUrl" external :label="isSignUp ? t('issuer.signUp') : t('issuer.signIn')" block />
    <template v-if="paths.has('/sign-up')" #footer>
      {{ isSignUp ? t('signUp.hasAccount') : t('signIn.noAccount') }}
      <ULink :to="otherPage" class="font-medium text-primary underline">{{ isSignUp ? t('signIn.action') : t('signUp.action') }}</ULink>
    </template>
  </GatehouseCard>
</template>
