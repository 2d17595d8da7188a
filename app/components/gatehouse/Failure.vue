<script setup lang="ts">
import { useText } from '../../session/use-text'

defineProps<{ title: string }>()
const message = defineModel<string>()
const t = useText()
</script>

<template>
  <GatehouseModal v-if="message" :title="title" :description="t.translate(message)" @close="message = undefined" />
</template>
