<script setup lang="ts">
import { computed, reactive, ref, shallowRef } from 'vue'
import { factorForms } from '../../../shared/factors'
import type { Factors } from '../../../shared/factors'
import type { AuthenticatorSetup, UseGatehouseFactors } from '../../composables/useGatehouseFactors'
import { useText } from '../../session/use-text'
import { useVisitor } from '../../session/visitor'
import AuthenticatorScan from './AuthenticatorScan.vue'
import type { WithRecentSignIn } from './recent-sign-in'
import RecoveryCodes from './RecoveryCodes.vue'
import Username from './Username.vue'

type Change = 'setUp' | 'replaceCodes' | 'turnOff'

const props = defineProps<{
  factors: Factors
  actions: UseGatehouseFactors
  canAdd: boolean
  mayOpenDialog: () => Promise<boolean>
  withRecentSignIn: WithRecentSignIn
}>()
const emit = defineEmits<{ added: [] }>()
const t = useText()
const user = useVisitor()
/** The three dialogs, in the order in which they come. */
const asked = ref<Change>()
const setup = shallowRef<AuthenticatorSetup>()
const shown = shallowRef<{ backupCodes: string[], isNewApp?: boolean }>()
const state = reactive<{ password?: string }>({})

const status = computed(() => {
  const app = props.factors.authenticatorApp
  return app ? t('authenticator.isOn', { count: app.recoveryCodesLeft }) : t('authenticator.isOff')
})

const wording = computed(() => ({
  setUp: { title: t('authenticator.setUp'), effects: t('authenticator.setUpEffects'), submit: t('secondStep.submit') },
  replaceCodes: { title: t('recoveryCodes.replace'), effects: t('recoveryCodes.replaceEffects'), submit: t('secondStep.submit') },
  turnOff: { title: t('authenticator.turnOffQuestion'), effects: t('authenticator.turnOffEffects'), submit: t('authenticator.turnOff') },
}))

async function ask(change: Change): Promise<void> {
  if (!await props.mayOpenDialog()) return
  state.password = props.factors.hasPassword ? '' : undefined
  asked.value = change
}

function stopAsking(): void {
  asked.value = undefined
  state.password = undefined
}

async function makeChange(form: typeof state): Promise<void> {
  await props.withRecentSignIn(async () => {
    if (asked.value === 'setUp') setup.value = await props.actions.setUpApp(form)
    else if (asked.value === 'replaceCodes') shown.value = await props.actions.replaceRecoveryCodes(form)
    else await props.actions.turnOffApp(form)
  })
  stopAsking()
}

async function confirm(form: { code: string }): Promise<void> {
  const { backupCodes } = setup.value!
  await props.withRecentSignIn(() => props.actions.confirmApp(form))
  setup.value = undefined
  shown.value = { backupCodes, isNewApp: true }
}

function closeCodes(): void {
  if (shown.value?.isNewApp) emit('added')
  shown.value = undefined
}
</script>

<template>
  <div class="flex flex-wrap items-center justify-between gap-3">
    <div class="min-w-0 flex-1 basis-48 text-sm">
      <h3 class="font-medium text-highlighted">
        {{ t('authenticator.title') }}
      </h3>
      <p class="text-muted">
        {{ status }}
      </p>
    </div>
    <UButton
      v-if="!factors.authenticatorApp"
      :label="t('authenticator.setUp')"
      :disabled="!canAdd || factors.needsSecondFactor"
      color="neutral"
      variant="outline"
      @click="ask('setUp')"
    />
    <div v-else-if="!factors.needsSecondFactor" class="flex flex-wrap gap-2">
      <UButton :label="t('recoveryCodes.replace')" color="neutral" variant="outline" @click="ask('replaceCodes')" />
      <UButton :label="t('authenticator.turnOff')" color="error" variant="outline" @click="ask('turnOff')" />
    </div>

    <GatehouseModal v-if="asked" :title="wording[asked].title" :description="wording[asked].effects" @close="stopAsking">
      <GatehouseForm
        :schema="factorForms.changeApp"
        :state="state"
        :action="makeChange"
        :submit-label="wording[asked].submit"
        :danger="asked === 'turnOff'"
        @cancel="stopAsking"
      >
        <template v-if="factors.hasPassword">
          <Username :email="user?.email" />
          <UFormField :label="t('signIn.password')" name="password">
            <UInput v-model="state.password" type="password" autocomplete="current-password" autofocus class="w-full" />
          </UFormField>
        </template>
      </GatehouseForm>
    </GatehouseModal>
    <AuthenticatorScan v-else-if="setup" :uri="setup.totpURI" :confirm="confirm" @close="setup = undefined" />
    <RecoveryCodes v-else-if="shown" :codes="shown.backupCodes" @close="closeCodes" />
  </div>
</template>
