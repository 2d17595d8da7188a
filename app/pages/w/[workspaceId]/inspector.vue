<script setup lang="ts">
import { computed, ref } from 'vue'
import { explainDenial } from '../../../../shared/access/decision'
import type { Inspection } from '../../../../shared/access/inspect'
import { listWorkspacePermissions } from '../../../../shared/access/roles'
import type { WorkspacePermission } from '../../../../shared/access/roles'
import { addressOf, nameOf } from '../../../../shared/team'
import type { Member } from '../../../../shared/team'
import { useSession } from '../../../composables/useSession'
import { describeFailure } from '../../../session/request-error'
import { useIsInert } from '../../../session/use-action'
import { usePagedList } from '../../../session/use-paged-list'
import { loadText } from '../../../session/use-text'
import { useWorkspaceApi } from '../../../session/workspace-api'
import { useFetch, useRoute } from '#imports'

definePageMeta({ auth: { permission: 'admin.access' }, navigation: { label: 'tab.inspector', icon: 'i-lucide-scan-search', order: 76 } })
const t = await loadText()

const COLORS = { 'allows': 'success', 'denies': 'error', 'does-not-apply': 'neutral' } as const

const api = useWorkspaceApi()
const isInert = useIsInert()
const members = usePagedList<Member>(`${api}/members`, { filter: { limit: '200' } })
const userId = ref(String(useRoute().query.userId ?? useSession().userId.value))
const permission = ref<WorkspacePermission>('workspace.write')
const choices = computed(() => {
  const listed = members.items.map(member => ({ value: member.userId, label: nameOf(member, t), description: addressOf(member, t) ?? undefined }))
  return listed.some(({ value }) => value === userId.value) ? listed : [{ value: userId.value, label: t('inspector.chosenMember') }, ...listed]
})

const { data: inspection, error } = useFetch<Inspection>(`${api}/inspection`, { query: { userId, permission } })
const steps = computed((): Inspection['policies'] => inspection.value
  ? [
      { id: t('inspector.role', { role: t.role(inspection.value.decision.role) }), verdict: inspection.value.roleAllows ? 'allows' : 'denies' },
      ...inspection.value.policies,
    ]
  : [])
</script>

<template>
  <GatehousePage :title="t('inspector.title')" :description="t('inspector.description')">
    <div class="flex flex-wrap items-end gap-4">
      <UFormField :label="t('inspector.member')" class="min-w-0 flex-1 basis-56">
        <USelect v-model="userId" :items="choices" :disabled="isInert" class="w-full" />
      </UFormField>
      <UButton v-if="members.hasPrevious" :label="t('inspector.earlierMembers')" color="neutral" variant="outline" @click="members.previous" />
      <UButton v-if="members.hasNext" :label="t('inspector.moreMembers')" color="neutral" variant="outline" @click="members.next" />
      <UFormField :label="t('inspector.permission')" class="min-w-0 flex-1 basis-56">
        <USelect v-model="permission" :items="listWorkspacePermissions()" :disabled="isInert" class="w-full" />
      </UFormField>
    </div>
    <GatehouseStatus :error="error ? describeFailure(error).message : members.error" />
    <GatehouseSection v-if="inspection && !error" :title="inspection.decision.allowed ? t('overview.allowed') : t('inspector.denied')" :description="inspection.decision.allowed ? t('inspector.noObjection') : explainDenial(inspection.decision)" aria-live="polite">
      <ul :aria-label="t('inspector.verdicts')" class="divide-y divide-default text-sm">
        <li v-for="(step, at) in steps" :key="at" class="flex items-center justify-between gap-4 py-3 last:pb-0">
          <div class="min-w-0 wrap-anywhere">
            <p class="font-medium text-highlighted">{{ step.id }}</p>
            <p v-if="step.message" class="text-muted">{{ step.message }}</p>
          </div>
          <UBadge :label="t(`inspector.${step.verdict}`)" :color="COLORS[step.verdict]" variant="subtle" class="shrink-0" />
        </li>
      </ul>
    </GatehouseSection>
  </GatehousePage>
</template>
