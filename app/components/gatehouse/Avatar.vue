<script setup lang="ts">
import { computed } from 'vue'

const props = defineProps<{ name: string, square?: boolean }>()
// By code point: half of an emoji renders differently on the server and in the browser.
const initial = computed(() => [...props.name.trim().toUpperCase()][0] ?? '?')
const shape = computed(() => props.square ? 'size-6 rounded-md text-xs' : 'size-8 rounded-full text-sm')
</script>

<template>
  <span
    aria-hidden="true"
    class="grid shrink-0 place-content-center bg-accented font-medium text-highlighted before:content-[attr(data-initial)]"
    :class="shape" :data-initial="initial"
  />
</template>
