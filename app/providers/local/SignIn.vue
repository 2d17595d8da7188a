<script setup lang="ts">
import { computed, onBeforeUnmount, onMounted, reactive, ref, watch } from 'vue'
import { localForms } from '../../../shared/local-account'
import { useGatehouseFactorSignIn } from '../../composables/useGatehouseFactorSignIn'
import { useGatehouseLocalAccount } from '../../composables/useGatehouseLocalAccount'
import { useSiteName } from '../../session/page-context'
import { useGatehousePaths } from '../../session/page-paths'
import { describeFailure } from '../../session/request-error'
import { useAction, useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'
import { EMAIL_INPUT } from './client'
import SecondStep from './SecondStep.vue'
import type { SignInAgain } from './recent-sign-in'
import type { SignInOutcome } from './sign-in-step'
import SocialButtons from './SocialButtons.vue'
import { useRoute, useRouter } from '#imports'

const EMAIL_OR_PASSKEY_INPUT = { ...EMAIL_INPUT, autocomplete: 'username webauthn' }

const props = defineProps<{ returnTo?: string, again?: SignInAgain }>()
const emit = defineEmits<{ done: [] }>()
const t = useText()
const paths = useGatehousePaths()
const route = useRoute()
const router = useRouter()
const siteName = useSiteName()
const isInert = useIsInert()
const { signIn } = useGatehouseLocalAccount()
const { signInWithPasskey, autofillPasskey } = useGatehouseFactorSignIn()
const passkey = useAction()
const state = reactive({ email: props.again?.email ?? '', password: '' })
const whyAgain = ref<string>()
// In the URL, so that a social provider can lead here, and the step outlives a phone that reloads the tab.
const isSecondStep = computed(() => route.query.step === 'code')
// After signing in again the page stays, for whoever asked to see whether it has helped. Only a provider leads straight on.
const nextPath = computed(() => props.again ? undefined : props.returnTo)
const offersPassword = computed(() => props.again?.hasPassword ?? true)
const offersPasskey = computed(() => props.again?.hasPasskey ?? true)
const signUpPage = computed(() => ({ path: paths.page('/sign-up'), query: route.query }))
let autofill: AbortController | undefined

async function goToStep(step: 'code' | undefined, reason?: string): Promise<void> {
  state.password = ''
  passkey.error.value = undefined
  whyAgain.value = reason
  const query = { ...route.query, step, error: undefined, provider: undefined }
  await router.replace({ query, hash: route.hash })
}

async function follow({ needsCode }: SignInOutcome): Promise<void> {
  if (needsCode) await goToStep('code')
  else emit('done')
}

async function submitPassword(form: typeof state): Promise<void> {
  whyAgain.value = undefined
  await follow(await signIn(form, nextPath.value))
}

/** A browser allows one request for a passkey at a time. */
async function usePasskey(): Promise<void> {
  autofill?.abort()
  const hasWorked = await passkey.run(async () => follow(await signInWithPasskey(nextPath.value)))
  if (!hasWorked) await offerAutofill()
}

async function offerAutofill(): Promise<void> {
  autofill?.abort()
  // The browser would also offer other people's passkeys to someone who must sign in as themselves.
  if (isSecondStep.value || props.again) return
  autofill = new AbortController()
  try {
    const outcome = await autofillPasskey(autofill.signal, props.returnTo)
    if (outcome) await follow(outcome)
  }
  catch (failure) {
    passkey.error.value = describeFailure(failure).message
  }
}

onMounted(() => watch([isSecondStep, () => props.returnTo], offerAutofill, { immediate: true }))
onBeforeUnmount(() => autofill?.abort())

const passkeyButton = computed(() => {
  const look = { label: t('signIn.withPasskey'), icon: 'i-lucide-key-round', color: 'neutral', variant: 'outline', block: true } as const
  return { ...look, loading: passkey.isPending.value, disabled: isInert.value }
})
</script>

<template>
  <SecondStep v-if="isSecondStep" :return-to="nextPath" @done="emit('done')" @start-again="goToStep(undefined, $event)">
    <UButton v-if="offersPasskey" v-bind="passkeyButton" @click="usePasskey" />
    <GatehouseStatus :error="passkey.error.value" />
  </SecondStep>
  <GatehouseCard
    v-else
    :title="again ? t('signIn.againTitle') : t('signIn.title', { site: siteName })"
    :description="again ? t('signIn.againDescription') : t('signIn.description')"
  >
    <GatehouseStatus :error="whyAgain" />
    <SocialButtons :return-to="returnTo" :only="again?.providerIds" :is-alone="!offersPassword && !offersPasskey" />
    <GatehouseForm
      v-if="offersPassword"
      :schema="localForms.signIn"
      :state="state"
      :action="submitPassword"
      :submit-label="t('signIn.action')"
      block
    >
      <UFormField :label="t('common.email')" name="email">
        <UInput v-model="state.email" v-bind="EMAIL_OR_PASSKEY_INPUT" :readonly="Boolean(again)" class="w-full" />
      </UFormField>
      <UFormField :label="t('signIn.password')" name="password">
        <UInput v-model="state.password" type="password" autocomplete="current-password" class="w-full" />
      </UFormField>
    </GatehouseForm>
    <div v-if="offersPasskey" class="space-y-2">
      <UButton v-bind="passkeyButton" @click="usePasskey" />
      <GatehouseStatus :error="passkey.error.value" />
    </div>
    <p v-if="offersPassword && paths.has('/forgot-password')" class="text-center text-sm">
      <ULink :to="paths.page('/forgot-password')">{{ t('signIn.forgot') }}</ULink>
    </p>
    <template v-if="!again && paths.has('/sign-up')" #footer>
      {{ t('signIn.noAccount') }}
      <ULink :to="signUpPage" class="font-medium text-primary underline">{{ t('signUp.action') }}</ULink>
    </template>
  </GatehouseCard>
</template>
