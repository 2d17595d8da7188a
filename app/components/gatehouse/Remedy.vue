<script setup lang="ts">
import { computed } from 'vue'
import type { Remedy } from '../../../shared/access/decision'
import { useGatehouseRemedy } from '../../composables/useGatehouseRemedy'
import { useText } from '../../session/use-text'

const props = defineProps<{ remedy: Remedy }>()
const t = useText()
const { pathFor } = useGatehouseRemedy()
const path = computed(() => pathFor(props.remedy))
</script>

<template>
  <UButton v-if="path" :to="path" :label="t(`remedy.${remedy}`)" icon="i-lucide-key-round" color="neutral" variant="outline" />
</template>
