<script setup lang="ts">
import type { WorkspaceOverview } from '../../../shared/administration'
import { nameOf } from '../../../shared/people'
import type { Member } from '../../../shared/team'
import { useSession } from '../../composables/useSession'
import { useAction } from '../../session/use-action'
import { usePagedList } from '../../session/use-paged-list'
import { useText } from '../../session/use-text'

const props = defineProps<{ workspace: WorkspaceOverview }>()
const emit = defineEmits<{ close: [], appointed: [] }>()
const t = useText()
const path = `/api/admin/workspaces/${encodeURIComponent(props.workspace.id)}`
const list = usePagedList<Member>(`${path}/members`)
const { userId: ownId } = useSession()
const { run, isPending, error, remedy } = useAction()

async function appoint({ userId }: Member): Promise<void> {
  await $fetch(`${path}/owner`, { method: 'PUT', body: { userId } })
  emit('appointed')
  emit('close')
}
</script>

<template>
  <GatehouseModal
    :title="t('appoint.title')" :ui="{ description: 'wrap-anywhere' }"
    :description="t('appoint.description')"
    @close="emit('close')"
  >
    <div class="space-y-4">
      <GatehouseStatus :error="error" :remedy="remedy" />
      <GatehouseList
        v-slot="{ item: member }" :list="list" :key-of="member => member.userId"
        :label="t('tab.members')" :empty="t('members.empty')"
      >
        <GatehousePerson :person="member" />
        <UButton
          v-if="member.status === 'active' && member.userId !== ownId" :label="t('appoint.action')" size="sm"
          :aria-label="t('appoint.named', { name: nameOf(member, t) })" :disabled="isPending" @click="run(() => appoint(member))"
        />
      </GatehouseList>
    </div>
  </GatehouseModal>
</template>
