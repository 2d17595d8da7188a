<script setup lang="ts" generic="Item">
import type { PagedList } from '../../session/use-paged-list'
import { useText } from '../../session/use-text'

defineProps<{ list: PagedList<Item>, label: string, empty: string, keyOf: (item: Item) => string }>()
const t = useText()
</script>

<template>
  <div class="space-y-3" :aria-busy="list.isLoading">
    <div v-if="list.remedy" class="space-y-3 py-4 text-center">
      <p class="text-sm text-muted">{{ t.translate(list.denial ?? list.error ?? '') }}</p>
      <GatehouseRemedy :remedy="list.remedy" />
    </div>
    <p v-else-if="list.denial" class="py-4 text-center text-sm text-muted">{{ t.translate(list.denial) }}</p>
    <p v-else-if="list.isUnsupported" class="py-4 text-center text-sm text-muted">{{ t('list.unsupported') }}</p>
    <div v-else-if="list.error" class="space-y-3">
      <GatehouseStatus :error="list.error" />
      <UButton :label="t('common.tryAgain')" color="neutral" variant="outline" :loading="list.isLoading" @click="list.refresh" />
    </div>
    <ul v-else-if="list.items.length > 0" :aria-label="label" class="divide-y divide-default">
      <li v-for="item in list.items" :key="keyOf(item)" class="flex flex-wrap items-center gap-x-3 gap-y-2 py-3 first:pt-0 last:pb-0">
        <slot :item="item" />
      </li>
    </ul>
    <div v-else-if="list.isLoading" role="status" class="space-y-3">
      <span class="sr-only">{{ t('common.loading') }}</span>
      <div v-for="row in 3" :key="row" class="h-10 animate-pulse rounded-md bg-elevated" />
    </div>
    <p v-else class="py-4 text-center text-sm text-muted">{{ list.hasNext || list.hasPrevious ? t('list.emptyPage') : empty }}</p>

    <nav
      v-if="list.hasPrevious || list.hasNext" :aria-label="t('list.pages', { list: label })"
      class="flex justify-end gap-2 border-t border-default pt-3"
    >
      <UButton
        :label="t('list.previous')" color="neutral" variant="outline"
        size="sm" :disabled="!list.hasPrevious" @click="list.previous"
      />
      <UButton :label="t('list.next')" color="neutral" variant="outline" size="sm" :disabled="!list.hasNext" @click="list.next" />
    </nav>
  </div>
</template>
