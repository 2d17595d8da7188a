<script setup lang="ts">
import type { Remedy } from '../../../shared/access/decision'
import { useText } from '../../session/use-text'

defineProps<{ error?: string, remedy?: Remedy, success?: string }>()
const t = useText()
</script>

<template>
  <UAlert
    v-if="error" role="alert" color="error" variant="subtle"
    icon="i-lucide-circle-alert" :title="t.translate(error)" class="wrap-anywhere"
  >
    <template v-if="remedy" #actions>
      <GatehouseRemedy :remedy="remedy" />
    </template>
  </UAlert>
  <UAlert
    v-else-if="success" role="status" color="success" variant="subtle"
    icon="i-lucide-circle-check" :title="success" class="wrap-anywhere"
  />
</template>
