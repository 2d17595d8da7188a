<script setup lang="ts" generic="Values extends object">
import { ref } from 'vue'
import type { z } from 'zod'
import { useAction, useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'

const props = defineProps<{
  schema: z.ZodType<Values>
  state: object
  action: (values: Values) => Promise<unknown>
  submitLabel: string
  successMessage?: string
  block?: boolean
  danger?: boolean
  disabled?: boolean
  /** Adds a Cancel button. */
  onCancel?: () => void
}>()

const t = useText()
const { run, isPending, error, remedy } = useAction()
const isInert = useIsInert()
const hasSucceeded = ref(false)

/** The schemas are shared with the server, and speak English. */
const wordedSchema = {
  '~standard': {
    version: 1 as const,
    vendor: 'gatehouse',
    async validate(values: unknown) {
      const result = await props.schema['~standard'].validate(values)
      return result.issues ? { issues: result.issues.map(({ path, message }) => ({ path, message: t.translate(message) })) } : result
    },
  },
}

async function submit({ data }: { data: unknown }): Promise<void> {
  hasSucceeded.value = false
  hasSucceeded.value = await run(() => props.action(data as Values))
}
</script>

<template>
  <!-- Not on blur: an error that appears then would move the link that is being clicked. -->
  <UForm
    :schema="wordedSchema" :state="state" :disabled="isInert || disabled" :validate-on="[]" :loading-auto="false"
    method="post" novalidate class="space-y-4" @submit="submit" @input="hasSucceeded = false"
  >
    <slot />
    <GatehouseStatus :error="error" :remedy="remedy" :success="hasSucceeded ? successMessage : undefined" />
    <div class="flex flex-wrap justify-end gap-2">
      <slot name="actions" />
      <UButton v-if="onCancel" :label="t('common.cancel')" color="neutral" variant="ghost" @click="onCancel()" />
      <GatehouseButton
        type="submit" :label="submitLabel" :block="block" :color="danger ? 'error' : 'primary'"
        :loading="isPending" :disabled="disabled"
      />
    </div>
  </UForm>
</template>
