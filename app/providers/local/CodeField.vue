<script setup lang="ts">
import { useText } from '../../session/use-text'

defineProps<{ isRecovery?: boolean, autofocus?: boolean }>()
const code = defineModel<string>({ required: true })
const t = useText()

// One plain field, which is what password managers and phones can fill. They would put the app's code into a recovery code's too.
const APP_CODE = { autocomplete: 'one-time-code', inputmode: 'numeric' } as const
const RECOVERY_CODE = { autocomplete: 'off', autocapitalize: 'none', autocorrect: 'off', spellcheck: false } as const
</script>

<template>
  <UFormField :label="isRecovery ? t('secondStep.recoveryCode') : t('secondStep.code')" name="code">
    <UInput
      v-model="code"
      v-bind="isRecovery ? RECOVERY_CODE : APP_CODE"
      :autofocus="autofocus"
      dir="ltr"
      class="w-full"
      :ui="{ base: 'font-mono' }"
    />
  </UFormField>
</template>
