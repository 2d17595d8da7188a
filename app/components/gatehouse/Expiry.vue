<script setup lang="ts">
import { useText } from '../../session/use-text'
import { useState } from '#imports'

defineProps<{ at: string | null }>()
const t = useText()
// Shared with the server's render, so that both agree on what has expired.
const openedAt = useState('gatehouse:opened-at', () => new Date().toISOString())
</script>

<template>
  <span v-if="at === null">{{ t('expiry.never') }}</span>
  <span v-else-if="at <= openedAt" class="text-error">{{ t('expiry.past') }}</span>
  <span v-else><GatehouseText of="expiry.future"><template #date><GatehouseTime :at="at" /></template></GatehouseText></span>
</template>
