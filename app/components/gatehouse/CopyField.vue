<script setup lang="ts">
import { ref, useTemplateRef, watch } from 'vue'
import { useText } from '../../session/use-text'

const props = defineProps<{ value: string, label: string }>()
const t = useText()
const field = useTemplateRef<{ inputRef: HTMLInputElement }>('field')
const isCopied = ref(false)
watch(() => props.value, () => isCopied.value = false)

async function copy(): Promise<void> {
  // Where the clipboard is out of reach, as on plain http, the selection is ready for Ctrl+C.
  field.value?.inputRef.select()
  isCopied.value = await navigator.clipboard?.writeText(props.value).then(() => true, () => false) ?? false
}
</script>

<template>
  <div class="flex w-full gap-2">
    <UInput ref="field" :model-value="value" :aria-label="label" readonly class="min-w-0 flex-1" :ui="{ base: 'font-mono' }" />
    <UButton
      :label="isCopied ? t('common.copied') : t('common.copy')"
      :icon="isCopied ? 'i-lucide-check' : 'i-lucide-copy'" color="neutral" variant="outline" @click="copy"
    />
  </div>
</template>
