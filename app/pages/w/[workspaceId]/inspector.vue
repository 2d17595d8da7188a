<script setup lang="ts">
import { computed, ref } from 'vue'
import { explainDenial } from '../../../../shared/access/explain-denial'
import type { Inspection } from '../../../../shared/access/inspect'
import { listKinds } from '../../../../shared/access/kinds'
import { listWorkspacePermissions } from '../../../../shared/access/roles'
import type { WorkspacePermission } from '../../../../shared/access/roles'
import { addressOf, nameOf } from '../../../../shared/people'
import type { Member } from '../../../../shared/team'
import { useSession } from '../../../composables/useSession'
import { listInspectionSteps } from '../../../session/inspection-steps'
import { remedyOf } from '../../../session/remedy'
import { describeFailure } from '../../../session/request-error'
import { useIsInert } from '../../../session/use-action'
import { usePagedList } from '../../../session/use-paged-list'
import { loadText } from '../../../session/use-text'
import { useWorkspaceApi } from '../../../session/workspace-api'
import { useFetch, useRoute } from '#imports'

definePageMeta({ auth: { permission: 'admin.access' }, navigation: { label: 'tab.inspector', icon: 'i-lucide-scan-search', order: 76 } })
const t = await loadText()

const COLORS = {
  'allows': 'success',
  'denies': 'error',
  'does-not-apply': 'neutral',
  'gives': 'success',
  'gives-nothing': 'neutral',
} as const

const { query: linked } = useRoute()
const api = useWorkspaceApi()
const isInert = useIsInert()
const members = usePagedList<Member>(`${api}/members`, { filter: { limit: '200' } })
const userId = ref(String(linked.userId ?? useSession().userId.value))
const permission = ref<WorkspacePermission>('workspace.write')
const choices = computed(() => {
  const listed = members.items.map(member => ({
    value: member.userId,
    label: nameOf(member, t),
    description: addressOf(member, t) ?? undefined,
  }))
  const isChosenListed = listed.some(({ value }) => value === userId.value)
  return isChosenListed ? listed : [{ value: userId.value, label: t('inspector.chosenMember') }, ...listed]
})

const kinds = listKinds().map(({ name }) => name)
const kind = ref(String(linked.kind ?? kinds[0] ?? ''))
const recordId = ref(String(linked.id ?? ''))
const query = computed(() => ({
  userId: userId.value,
  permission: permission.value,
  ...recordId.value && kind.value ? { kind: kind.value, id: recordId.value } : {},
}))

const { data: inspection, error, status } = useFetch<Inspection>(`${api}/inspection`, { query })
const failure = computed(() => error.value
  ? { message: describeFailure(error.value).message, remedy: remedyOf(error.value) }
  : { message: members.error, remedy: members.remedy })
// The route is asked about its own workspace only, so this is how it denies a record that it did not find there.
const isMissing = computed(() => inspection.value?.decision.deniedBy === 'workspace')
const steps = computed(() => inspection.value && !isMissing.value ? listInspectionSteps(inspection.value, t) : [])
const verdict = computed(() => t(inspection.value?.decision.allowed ? 'overview.allowed' : 'inspector.denied'))
const summary = computed(() => {
  const { decision, record } = inspection.value!
  if (decision.allowed) return t('inspector.noObjection')
  if (isMissing.value) return t('error.noSuchRecord')
  return record && decision.deniedBy === 'role' ? t('inspector.nothingGives') : explainDenial(decision)
})
</script>

<template>
  <GatehousePage :title="t('inspector.title')" :description="t('inspector.description')">
    <div class="flex flex-wrap items-end gap-4">
      <UFormField :label="t('inspector.member')" class="min-w-0 flex-1 basis-56">
        <USelect v-model="userId" :items="choices" :disabled="isInert" class="w-full" />
      </UFormField>
      <UButton
        v-if="members.hasPrevious" :label="t('inspector.earlierMembers')"
        color="neutral" variant="outline" @click="members.previous"
      />
      <UButton v-if="members.hasNext" :label="t('inspector.moreMembers')" color="neutral" variant="outline" @click="members.next" />
      <UFormField :label="t('inspector.permission')" class="min-w-0 flex-1 basis-56">
        <USelect v-model="permission" :items="listWorkspacePermissions()" :disabled="isInert" class="w-full" />
      </UFormField>
    </div>
    <div v-if="kinds.length > 0" class="flex flex-wrap items-start gap-4">
      <UFormField :label="t('inspector.kind')" class="min-w-0 flex-1 basis-56">
        <USelect v-model="kind" :items="kinds" :disabled="isInert" class="w-full" />
      </UFormField>
      <UFormField :label="t('inspector.recordId')" :help="t('inspector.recordIdHelp')" class="min-w-0 flex-1 basis-56">
        <UInput v-model.lazy.trim="recordId" autocomplete="off" spellcheck="false" :disabled="isInert" class="w-full" />
      </UFormField>
    </div>
    <GatehouseStatus :error="failure.message" :remedy="failure.remedy" />
    <div aria-live="polite">
      <!-- The last verdict is about someone or something else by now. -->
      <div v-if="status === 'pending'" class="h-40 animate-pulse rounded-lg bg-elevated">
        <span class="sr-only">{{ t('common.loading') }}</span>
      </div>
      <GatehouseSection v-else-if="inspection && !error" :title="verdict" :description="summary">
        <ul v-if="steps.length > 0" :aria-label="t('inspector.verdicts')" class="divide-y divide-default text-sm">
          <li v-for="(step, at) in steps" :key="at" class="flex items-center justify-between gap-4 py-3 last:pb-0">
            <div class="min-w-0 wrap-anywhere">
              <p class="font-medium text-highlighted">{{ step.title }}</p>
              <p v-if="step.message" class="text-muted">{{ step.message }}</p>
            </div>
            <UBadge :label="t(`inspector.${step.verdict}`)" :color="COLORS[step.verdict]" variant="subtle" class="shrink-0" />
          </li>
        </ul>
      </GatehouseSection>
    </div>
  </GatehousePage>
</template>
