<script setup lang="ts">
import { computed } from 'vue'
import { localeOf } from '../../session/locale'
import { useNuxtApp } from '#imports'

defineProps<{ at: string, withTime?: boolean }>()
const app = useNuxtApp()
// An app may give its locales any code, and `Intl` throws on one that is no language tag.
const locale = computed(() => /^[a-z]{2,3}(?:-[a-z]{4})?(?:-[a-z]{2})?(?=-|$)/i.exec(localeOf(app)?.replaceAll('_', '-') ?? '')?.[0])
</script>

<template>
  <NuxtTime :datetime="at" :locale="locale" date-style="medium" :time-style="withTime ? 'short' : undefined" />
</template>
