<script setup lang="ts">
import { computed, ref } from 'vue'
import type { LocalSession } from '../../../shared/local-account'
import { useGatehouseLocalSessions } from '../../composables/useGatehouseLocalSessions'
import { useAction, useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'

const ICON_BY_KIND = { desktop: 'i-lucide-monitor', mobile: 'i-lucide-smartphone', tablet: 'i-lucide-tablet', unknown: 'i-lucide-globe' }

const t = useText()
const { list, end, endOthers } = useGatehouseLocalSessions()
const { run, isPending, error } = useAction()
const isInert = useIsInert()
const success = ref<string>()
const hasOthers = computed(() => list.hasPrevious || list.items.some(({ isCurrent }) => !isCurrent))

function describe({ device: { browser, system } }: LocalSession): string {
  return browser && system ? t('sessions.device', { browser, system }) : browser ?? system ?? t('sessions.unknownDevice')
}

async function act(task: () => Promise<void>, outcome: string): Promise<void> {
  success.value = undefined
  if (await run(task)) success.value = outcome
}
</script>

<template>
  <GatehouseSection id="sessions" :title="t('sessions.title')" :description="t('sessions.description')">
    <template v-if="hasOthers" #actions>
      <UButton
        :label="t('sessions.endOthers')"
        color="neutral"
        variant="outline"
        :disabled="isInert || isPending"
        @click="act(endOthers, t('sessions.othersEnded'))"
      />
    </template>
    <GatehouseStatus :error="error" :success="success" />
    <GatehouseList
      v-slot="{ item: session }"
      :list="list"
      :key-of="session => session.id"
      :label="t('sessions.title')"
      :empty="t('sessions.empty')"
    >
      <UIcon :name="ICON_BY_KIND[session.device.kind ?? 'unknown']" class="size-5 shrink-0 text-muted" />
      <div class="min-w-0 flex-1 space-y-0.5 text-sm">
        <p class="flex flex-wrap items-center gap-x-2 font-medium text-highlighted">
          {{ describe(session) }}
          <UBadge v-if="session.isCurrent" :label="t('sessions.current')" color="neutral" variant="outline" size="sm" />
        </p>
        <p class="flex flex-wrap gap-x-3 text-xs text-muted sm:text-sm">
          <span v-if="!session.isCurrent">
            <GatehouseText of="sessions.lastUsed">
              <template #date><GatehouseTime :at="session.lastUsedAt" with-time /></template>
            </GatehouseText>
          </span>
          <span>
            <GatehouseText of="sessions.signedIn">
              <template #date><GatehouseTime :at="session.createdAt" with-time /></template>
            </GatehouseText>
          </span>
        </p>
      </div>
      <UButton
        v-if="!session.isCurrent"
        :label="t('sessions.end')"
        :aria-label="t('sessions.endOne', { device: describe(session) })"
        color="error"
        variant="ghost"
        size="sm"
        :disabled="isInert || isPending"
        @click="act(() => end(session), t('sessions.ended'))"
      />
    </GatehouseList>
  </GatehouseSection>
</template>
