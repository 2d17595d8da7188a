<script setup lang="ts">
import { reactive, ref } from 'vue'
import { z } from 'zod'
import { splitEntries } from '../../../shared/policies/entries'
import type { PolicyState } from '../../../shared/policies/entries'
import { useSessionContext } from '../../composables/useSessionContext'
import { describeFailure } from '../../session/request-error'
import { useText } from '../../session/use-text'
import { useWorkspaceApi } from '../../session/workspace-api'

const props = defineProps<{ policy: PolicyState }>()
const t = useText()
const path = `${useWorkspaceApi()}/policies/${props.policy.id}`
const { refresh } = useSessionContext()
const state = reactive({ enabled: props.policy.enabled, entries: props.policy.entries.join('\n') })
const schema = z.object({ enabled: z.boolean(), entries: z.string() })
const warning = ref<string>()
const outcome = ref<string>()

async function save(acceptLockout: boolean): Promise<void> {
  outcome.value = undefined
  try {
    await $fetch(path, { method: 'PUT', body: { enabled: state.enabled, entries: splitEntries(state.entries), acceptLockout } })
  }
  catch (error) {
    const { code, message } = describeFailure(error)
    if (code !== 'ERR_LOCKOUT') throw error
    warning.value = message
    return
  }
  await refresh()
  outcome.value = state.enabled ? t('policies.isOn') : t('policies.isOff')
}
</script>

<template>
  <GatehouseSection :title="policy.title" :description="policy.description ?? undefined">
    <template v-if="policy.isEnforced" #actions>
      <UBadge :label="t('policies.enforced')" color="neutral" variant="subtle" icon="i-lucide-lock" />
    </template>
    <GatehouseForm :schema="schema" :state="state" :action="() => save(false)" :submit-label="t('common.save')" :success-message="outcome">
      <USwitch v-model="state.enabled" :label="t('policies.switch')" />
      <UFormField
        v-if="policy.entriesField && state.enabled" :label="policy.entriesField.label"
        name="entries" :help="t('policies.entriesHelp')"
      >
        <UTextarea
          v-model="state.entries" :placeholder="policy.entriesField.example" autoresize
          :maxrows="10" autocapitalize="off" spellcheck="false" class="w-full"
        />
      </UFormField>
      <GatehouseWithoutSecondFactor v-if="policy.id === 'two-factor' && state.enabled" />
    </GatehouseForm>
    <GatehouseConfirm
      v-if="warning" :title="t('policies.lockoutQuestion')" :description="t('policies.lockoutEffects', { warning })"
      :confirm-label="t('policies.lockoutConfirm')" :action="() => save(true)" @close="warning = undefined"
    />
  </GatehouseSection>
</template>
