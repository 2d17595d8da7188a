<script setup lang="ts">
import { encode } from 'uqr'
import { computed, reactive } from 'vue'
import { factorForms } from '../../../shared/factors'
import { useText } from '../../session/use-text'
import CodeField from './CodeField.vue'

const props = defineProps<{ uri: string, confirm: (form: { code: string }) => Promise<void> }>()
const emit = defineEmits<{ close: [] }>()
const t = useText()
const state = reactive({ code: '' })

// Drawn here, since the URI holds the secret. Scanners want dark on light with a margin, also in the dark theme.
const qrCode = computed(() => {
  const { data, size } = encode(props.uri, { border: 4 })
  const squares = data.flatMap((row, y) => row.map((isDark, x) => isDark ? `M${x} ${y}h1v1h-1z` : ''))
  return { size, path: squares.join('') }
})
const key = computed(() => new URL(props.uri).searchParams.get('secret')!)
</script>

<template>
  <GatehouseModal :title="t('authenticator.setUp')" :description="t('authenticator.scan')" :dismissible="false" @close="emit('close')">
    <GatehouseForm
      :schema="factorForms.appCode"
      :state="state"
      :action="confirm"
      :submit-label="t('authenticator.turnOn')"
      @cancel="emit('close')"
    >
      <svg
        :viewBox="`0 0 ${qrCode.size} ${qrCode.size}`"
        :aria-label="t('authenticator.qrCode')"
        role="img"
        shape-rendering="crispEdges"
        class="mx-auto block size-52 rounded-md"
      >
        <rect width="100%" height="100%" fill="#fff" />
        <path :d="qrCode.path" fill="#000" />
      </svg>
      <div class="space-y-1">
        <p class="text-sm text-muted">
          {{ t('authenticator.cannotScan') }}
        </p>
        <GatehouseCopyField :value="key" :label="t('authenticator.key')" />
      </div>
      <CodeField v-model="state.code" />
    </GatehouseForm>
  </GatehouseModal>
</template>
