<script setup lang="ts">
import { reactive, ref } from 'vue'
import { factorForms } from '../../../shared/factors'
import { useGatehouseFactorSignIn } from '../../composables/useGatehouseFactorSignIn'
import { describeFailure } from '../../session/request-error'
import { useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'
import CodeField from './CodeField.vue'

const props = defineProps<{ returnTo?: string }>()
const emit = defineEmits<{ done: [], startAgain: [reason?: string] }>()
const t = useText()
const isInert = useIsInert()
const { submitCode, submitRecoveryCode } = useGatehouseFactorSignIn()
const isRecovery = ref(false)
const state = reactive({ code: '' })

async function submit(form: { code: string }): Promise<void> {
  try {
    await (isRecovery.value ? submitRecoveryCode : submitCode)(form, props.returnTo)
    emit('done')
  }
  catch (failure) {
    const { code, message } = describeFailure(failure)
    if (code !== 'ERR_UNAUTHENTICATED') throw failure
    emit('startAgain', message)
  }
}

function switchKind(): void {
  isRecovery.value = !isRecovery.value
  state.code = ''
}
</script>

<template>
  <GatehouseCard :title="t('secondStep.title')" :description="isRecovery ? t('secondStep.fromList') : t('secondStep.fromApp')">
    <GatehouseForm
      :key="String(isRecovery)"
      :schema="isRecovery ? factorForms.recoveryCode : factorForms.appCode"
      :state="state"
      :action="submit"
      :submit-label="t('secondStep.submit')"
      block
    >
      <CodeField v-model="state.code" :is-recovery="isRecovery" autofocus />
    </GatehouseForm>
    <div class="space-y-2">
      <UButton
        :label="isRecovery ? t('secondStep.useApp') : t('secondStep.useRecoveryCode')"
        :disabled="isInert"
        color="neutral"
        variant="outline"
        block
        @click="switchKind"
      />
      <slot />
    </div>
    <template #footer>
      <UButton :label="t('secondStep.startAgain')" :disabled="isInert" variant="link" class="p-0 underline" @click="emit('startAgain')" />
    </template>
  </GatehouseCard>
</template>
