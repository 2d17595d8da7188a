<script setup lang="ts">
import { computed } from 'vue'
import { addressOf, nameOf } from '../../../shared/people'
import type { UserLabel } from '../../../shared/people'
import { useGatehouseAuditLog } from '../../composables/useGatehouseAuditLog'
import { describeActor, describeChange, describeWorkspace } from '../../session/audit-text'
import { loadText } from '../../session/use-text'
import { useSeat } from '../../session/workspace-api'

/** `site`: the log of the whole deployment, for those who may read it. */
const props = defineProps<{ site?: boolean }>()
const t = await loadText()
const { list, filter, csvUrl, listPeople } = useGatehouseAuditLog({ site: props.site })
const seat = useSeat()
const isFiltered = computed(() => Object.keys(filter.value).length > 0)

/** Two people can have one name, so an entry also shows its actor's address, or else their id. */
function identify(user: UserLabel): string {
  const address = addressOf(user, t)
  return address && address !== nameOf(user, t) ? address : user.userId
}
</script>

<template>
  <GatehouseSection :title="t('audit.title')" :description="t('audit.description')">
    <template v-if="!list.denial" #actions>
      <UButton :to="csvUrl" external download :label="t('audit.export')" icon="i-lucide-download" color="neutral" variant="outline" />
    </template>
    <GatehouseAuditFilter
      v-if="!list.denial" :key="seat" :entries="list.items" :list-people="listPeople" class="mb-5" @change="filter = $event"
    />
    <GatehouseList
      v-slot="{ item: entry }" :list="list" :key-of="entry => entry.id" :label="t('tab.audit')"
      :empty="isFiltered ? t('audit.noMatch') : t('audit.empty')"
    >
      <div class="min-w-0 flex-1 basis-72 text-sm wrap-anywhere">
        <p>
          <GatehouseText of="entry.sentence">
            <template #actor><bdi class="font-medium text-highlighted">{{ describeActor(entry, t) }}</bdi></template>
            <template #change>{{ describeChange(entry, t) }}</template>
          </GatehouseText>
        </p>
        <p class="text-xs text-muted">
          <code>{{ entry.action }}</code>
          <template v-if="entry.actor.user">
            {{ ' ' }}<GatehouseText of="audit.by"><template #name><bdi>{{ identify(entry.actor.user) }}</bdi></template></GatehouseText>
          </template>
          <template v-if="site && entry.workspaceId">
            {{ ' ' }}<GatehouseText of="audit.in">
              <template #workspace><bdi>{{ describeWorkspace(entry, t) }}</bdi></template>
            </GatehouseText>
          </template>
        </p>
        <p v-if="entry.hasLaterNames" class="text-xs text-muted">{{ t('audit.laterNames') }}</p>
      </div>
      <GatehouseTime :at="entry.createdAt" with-time class="text-sm text-muted" />
    </GatehouseList>
  </GatehouseSection>
</template>
