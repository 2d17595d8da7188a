<script setup lang="ts">
import { computed, onMounted, ref } from 'vue'
import { toRemedy } from '../../shared/access/decision'
import { useSessionContext } from '../composables/useSessionContext'
import { useAuthClient } from '../providers/auth-client'
import SignInAgain from '../providers/SignInAgain.vue'
import { useAccessStore } from '../session/access-store'
import { returnPathOf, usePageTitle } from '../session/page-context'
import { useGatehousePaths } from '../session/page-paths'
import { loadText } from '../session/use-text'
import { useRoute, useRouter } from '#imports'

definePageMeta({ auth: true, admitsNewcomers: true })

const t = await loadText()
const paths = useGatehousePaths()
const route = useRoute()
const router = useRouter()
const client = useAuthClient()
const { session, refresh } = useSessionContext()
const { state: access } = useAccessStore()
const need = computed(() => toRemedy(route.query.need) ?? 'recent-sign-in')
const returnTo = computed(() => returnPathOf({ query: { redirect: route.query.redirect_url ?? null } }, paths))
/** Without a second factor the app's home may be refused too, and `/w` never is. */
const fallbackPath = computed(() => need.value === 'two-factor' && paths.has('/w') ? paths.page('/w') : paths.home())
/** A sign-in has ended, and the provider did not report what is needed. Going back would only lead here again. */
const isUnconfirmed = ref(false)

usePageTitle(() => t(`confirmSignIn.${need.value}`))

async function returnIfMet(): Promise<boolean> {
  // They have no session to judge by, and came from the error page, which only a full load shows at its own address.
  if (access.value.newcomer) {
    location.replace(router.resolve(returnTo.value).href)
    return true
  }
  const isMet = need.value === 'two-factor' ? session.value?.hasSecondFactor === true : session.value?.authenticatedAt !== undefined
  if (isMet) await router.replace(returnTo.value)
  return isMet
}

async function finish(): Promise<void> {
  await refresh()
  isUnconfirmed.value = !await returnIfMet()
}

onMounted(async () => {
  // Only the policy knows how recent is recent enough, so that is never taken as met before a sign-in.
  if (route.query.returned) isUnconfirmed.value = !await returnIfMet()
  else if (need.value === 'two-factor') await returnIfMet()
})
</script>

<template>
  <GatehouseCentered>
    <div v-if="isUnconfirmed" class="w-full max-w-sm">
      <GatehouseStatus :error="t(`confirmSignIn.unconfirmed.${need}`)" />
    </div>
    <component
      :is="client?.ConfirmSignIn ?? SignInAgain" v-if="session || access.newcomer" :key="need"
      :need="need" :return-to="returnTo" @done="finish"
    />
    <ULink :to="fallbackPath" class="text-sm underline">{{ t('common.notNow') }}</ULink>
  </GatehouseCentered>
</template>
