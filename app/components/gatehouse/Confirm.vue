<script setup lang="ts">
import { reactive } from 'vue'
import { z } from 'zod'
import { useText } from '../../session/use-text'

export interface Confirmation {
  title: string
  description: string
  confirmLabel: string
  /** Text that must be typed first. */
  phrase?: string
  /** Shown when other text is typed. */
  mismatch?: string
  action: () => Promise<unknown>
}

const props = defineProps<Confirmation>()
const emit = defineEmits<{ close: [] }>()
const t = useText()
const state = reactive({ typed: '' })
// A page collapses runs of spaces, so what people read and type may have fewer.
const plain = (text: string): string => text.normalize().replace(/\s+/g, ' ').trim()
const isPhrase = (typed: string): boolean => plain(typed) === plain(props.phrase ?? '')
const schema = z.object({ typed: z.string().refine(isPhrase, { error: () => props.mismatch ?? t('confirm.wrongName') }) })

async function confirm(): Promise<void> {
  await props.action()
  emit('close')
}
</script>

<template>
  <GatehouseModal
    :title="title" :description="description"
    :ui="{ title: 'wrap-anywhere pe-8', description: 'wrap-anywhere' }" @close="emit('close')"
  >
    <GatehouseForm :schema="schema" :state="state" :action="confirm" :submit-label="confirmLabel" danger @cancel="emit('close')">
      <UFormField v-if="phrase" :label="t('confirm.type', { phrase })" name="typed" class="wrap-anywhere">
        <UInput v-model="state.typed" dir="auto" autocomplete="off" autofocus class="w-full" />
      </UFormField>
    </GatehouseForm>
  </GatehouseModal>
</template>
