<script setup lang="ts">
import type { NuxtError } from 'nuxt/app'
import { computed, defineAsyncComponent } from 'vue'
import type { Newcomer } from '../shared/account'
import { useAuthClient, useAuthProviderId } from './providers/auth-client'
import { usePageTitle } from './session/page-context'
import { useGatehousePaths } from './session/page-paths'
import { useAction, useIsInert } from './session/use-action'
import { usePageRemedy } from './session/use-page-remedy'
import { loadText } from './session/use-text'
import { useRouter } from '#imports'

const props = defineProps<{ error: NuxtError<{ code?: string, newcomer?: Newcomer } | string> }>()
const wayOn = usePageRemedy(props.error)
const t = await loadText()
const paths = useGatehousePaths()
const router = useRouter()
const client = useAuthClient()
const providerId = useAuthProviderId()
const hasAccounts = Boolean(providerId)
const isInert = useIsInert()
const { run, error: actionError } = useAction()

const TurnedAway = defineAsyncComponent(() => import('./providers/local/TurnedAway.vue'))

const status = computed(() => props.error.status ?? 500)
const code = computed(() => typeof props.error.data === 'object' ? props.error.data?.code : undefined)
const isSuspended = computed(() => code.value === 'ERR_SUSPENDED')
const newcomer = computed(() => typeof props.error.data === 'object' ? props.error.data?.newcomer : undefined)
const isErased = computed(() => newcomer.value?.reason === 'erased')
const isStranger = computed(() => code.value === 'ERR_NOT_INVITED')
const hasLocalAccount = computed(() => isStranger.value && providerId === 'local')
const isRefused = computed(() => hasAccounts && status.value === 403)
const look = computed(() => {
  const { message } = props.error
  // Only our own messages are written for visitors.
  const description = code.value ? t.translate(message) : undefined
  if (isSuspended.value) return { icon: 'i-lucide-user-x', title: t('failure.suspended'), description: t('failure.suspendedDescription') }
  if (isStranger.value) return { icon: 'i-lucide-mail-question', title: t('failure.notInvited'), description }
  if (isErased.value) {
    const wayBack = newcomer.value?.canStartAgain ? t('failure.erasedOpen') : t('failure.erasedClosed')
    return { icon: 'i-lucide-user-x', title: t('failure.erased'), description: wayBack }
  }
  if (wayOn.value) return { icon: 'i-lucide-key-round', title: t(`confirmSignIn.${wayOn.value.remedy}`), description }
  if (status.value === 404) {
    return { icon: 'i-lucide-map-pin-off', title: t('failure.notFound'), description: t('failure.notFoundDescription') }
  }
  if (status.value === 401 || status.value === 403) return { icon: 'i-lucide-lock', title: t('failure.refused'), description }
  if (status.value === 503) return { icon: 'i-lucide-cloud-off', title: t('failure.unavailable'), description }
  const explanation = description ?? t('failure.status', { status: status.value })
  return { icon: 'i-lucide-triangle-alert', title: t('failure.other'), description: explanation }
})
const exitLabel = computed(() => t(isRefused.value ? 'common.goToWorkspace' : 'failure.startPage'))
usePageTitle(() => look.value.title)

// Full page loads: after an error, no state in this tab is worth keeping.
function open(path: string): void {
  location.assign(router.resolve(path).href)
}

function exit(): void {
  open(isRefused.value ? paths.home() : paths.localized('/'))
}

/** The app's home may be refused too. `/w` never is, and there one can switch workspace or leave. */
function fallbackPath(): string {
  return wayOn.value?.remedy === 'two-factor' && paths.has('/w') ? paths.page('/w') : paths.home()
}

async function startAgain(): Promise<void> {
  if (await run(() => $fetch('/api/account', { method: 'POST' }))) open(paths.home())
}

async function signOut(): Promise<void> {
  if (await run(async () => client?.signOut?.())) open(paths.page('/sign-in'))
}
</script>

<template>
  <GatehouseCentered>
    <GatehouseCard v-bind="look">
      <div class="space-y-2">
        <UButton v-if="status >= 500 || isSuspended" :label="t('common.tryAgain')" block :disabled="isInert" @click="router.go(0)" />
        <template v-else-if="wayOn">
          <UButton :label="t(`remedy.${wayOn.remedy}`)" block @click="open(wayOn.path)" />
          <UButton :label="t('common.notNow')" color="neutral" variant="outline" block @click="open(fallbackPath())" />
        </template>
        <UButton
          v-else-if="isErased && newcomer?.canStartAgain"
          :label="t('failure.startAgain')" block :disabled="isInert" @click="startAgain"
        />
        <UButton v-else-if="!isErased && !isStranger" :label="exitLabel" block :disabled="isInert" @click="exit" />
        <UButton
          v-if="status === 403 && client?.signOut" :label="t('userMenu.signOut')"
          color="neutral" variant="ghost" block :disabled="isInert" @click="signOut"
        />
        <GatehouseStatus :error="actionError" />
      </div>
      <template v-if="isStranger && newcomer?.email" #footer>
        <p class="wrap-anywhere">{{ t('common.signedInAs', { name: newcomer.email }) }}</p>
      </template>
    </GatehouseCard>
    <TurnedAway v-if="hasLocalAccount" />
  </GatehouseCentered>
</template>
