<script setup lang="ts">
import { computed } from 'vue'
import { useText } from '../../session/use-text'

const emit = defineEmits<{ close: [] }>()
const t = useText()
const closeButton = computed((): object => ({ 'aria-label': t('common.close') }))
</script>

<template>
  <!-- Nuxt UI has one locale for a whole page, which is the app's to set. So each of its labels is passed. -->
  <UModal open :close="closeButton" @update:open="emit('close')">
    <template v-if="$slots.default" #body>
      <slot />
    </template>
  </UModal>
</template>
