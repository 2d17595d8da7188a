<script setup lang="ts">
import { computed } from 'vue'
import { useTabs } from '../../session/use-tabs'
import { useText } from '../../session/use-text'
import { useRouter } from '#imports'

const props = defineProps<{ group: string, label: string }>()
const t = useText()
const router = useRouter()
const allowedTabs = useTabs(() => props.group)

const tabs = computed(() => {
  const allowed = allowedTabs.value
  const openPath = `${router.currentRoute.value.path}/`
  const [active] = allowed.filter(({ to }) => openPath.startsWith(`${to}/`)).sort((a, b) => b.to.length - a.to.length)
  return allowed.map(tab => ({ ...tab, isActive: tab === active }))
})
</script>

<template>
  <nav :aria-label="label" class="flex flex-wrap gap-x-1">
    <NuxtLink
      v-for="tab in tabs" :key="tab.to" :to="tab.to" :aria-current="tab.isActive ? 'page' : undefined"
      class="flex shrink-0 items-center gap-1.5 border-b-2 px-2.5 py-2.5 text-sm font-medium -outline-offset-2 outline-primary"
      :class="tab.isActive ? 'border-primary text-highlighted' : 'border-transparent text-muted hover:text-highlighted'"
    >
      <UIcon v-if="tab.icon" :name="tab.icon" class="size-4 max-sm:hidden" />
      {{ t.find(tab.label) ?? tab.label }}
    </NuxtLink>
  </nav>
</template>
