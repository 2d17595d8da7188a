<script setup lang="ts">
import type { Remedy } from '../../../shared/access/decision'
import { useText } from '../../session/use-text'

defineProps<{ title: string, remedy?: Remedy }>()
const message = defineModel<string>()
const t = useText()
</script>

<template>
  <GatehouseModal v-if="message" :title="title" :description="t.translate(message)" @close="message = undefined">
    <template v-if="remedy" #default>
      <GatehouseRemedy :remedy="remedy" />
    </template>
  </GatehouseModal>
</template>
