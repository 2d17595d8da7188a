<script setup lang="ts">
import { computed, ref } from 'vue'
import { useText } from '../../session/use-text'

const props = defineProps<{ codes: string[] }>()
const emit = defineEmits<{ close: [] }>()
const t = useText()
const isCopied = ref(false)
const text = computed(() => props.codes.map(code => `${code}\n`).join(''))
const fileName = `${location.hostname}-recovery-codes.txt`

async function copy(): Promise<void> {
  isCopied.value = await navigator.clipboard?.writeText(text.value).then(() => true, () => false) ?? false
}
</script>

<template>
  <!-- A stray click beside it must not close it: the codes are never shown again. -->
  <GatehouseModal
    :title="t('recoveryCodes.title')"
    :description="t('recoveryCodes.description')"
    :dismissible="false"
    @close="emit('close')"
  >
    <div class="space-y-4">
      <ul dir="ltr" class="grid gap-x-6 gap-y-1 rounded-md bg-muted p-4 text-center font-mono text-sm text-highlighted sm:grid-cols-2">
        <li v-for="code in codes" :key="code">{{ code }}</li>
      </ul>
      <div class="flex flex-wrap justify-end gap-2">
        <UButton :label="isCopied ? t('common.copied') : t('common.copy')" color="neutral" variant="outline" @click="copy" />
        <UButton
          :label="t('recoveryCodes.download')"
          :href="`data:text/plain,${encodeURIComponent(text)}`"
          :download="fileName"
          external
          color="neutral"
          variant="outline"
        />
        <UButton :label="t('common.done')" @click="emit('close')" />
      </div>
    </div>
  </GatehouseModal>
</template>
