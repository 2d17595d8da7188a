<script setup lang="ts">
import { ref, shallowRef } from 'vue'
import { nameOf } from '../../../shared/people'
import { toUserCandidate } from '../../../shared/sharing'
import type { Candidate, Candidates, Group } from '../../../shared/sharing'
import { useGatehouseGroupMembers } from '../../composables/useGatehouseGroups'
import { useSession } from '../../composables/useSession'
import { useAction } from '../../session/use-action'
import { useText } from '../../session/use-text'
import type { Listed } from '../../session/workspace-api'

const props = defineProps<{ group: Listed<Group>, canAdd: boolean, canRemove: boolean }>()
const emit = defineEmits<{ close: [] }>()
const t = useText()
const { list, search, add, remove } = useGatehouseGroupMembers(() => props.group)
const { userId: ownId } = useSession()
const { run, isPending, error, remedy } = useAction()
const candidate = shallowRef<Candidate>()
const isLeaving = ref(false)

async function findCandidates(text: string): Promise<Candidates> {
  const { items, isComplete } = await search(text)
  return { items: items.map(toUserCandidate), isComplete }
}

async function addCandidate(): Promise<void> {
  const member = candidate.value?.user
  if (member && await run(() => add(member))) candidate.value = undefined
}
</script>

<template>
  <GatehouseModal
    :title="t('groups.membersOf', { name: group.name })" :description="t('groups.membersDescription')"
    :ui="{ title: 'wrap-anywhere pe-8' }" @close="emit('close')"
  >
    <div class="space-y-4">
      <form v-if="canAdd" method="post" class="flex gap-2" @submit.prevent="addCandidate">
        <GatehousePicker v-model="candidate" :label="t('groups.addMember')" :search="findCandidates" class="min-w-0 flex-1" />
        <UButton type="submit" :label="t('groups.add')" :disabled="!candidate" :aria-busy="isPending" />
      </form>
      <GatehouseStatus :error="error" :remedy="remedy" />
      <GatehouseList
        v-slot="{ item: member }" :list="list" :key-of="member => member.userId"
        :label="t('tab.members')" :empty="t('members.empty')"
      >
        <GatehousePerson :person="member" />
        <UButton
          v-if="member.userId === ownId" :label="t('settings.leave')"
          color="error" variant="ghost" size="sm" @click="isLeaving = true"
        />
        <UButton
          v-else-if="canRemove" icon="i-lucide-x" color="neutral" variant="ghost" :aria-busy="isPending"
          :aria-label="t('groups.removeMember', { name: nameOf(member, t) })" @click="run(() => remove(member))"
        />
      </GatehouseList>
      <GatehouseConfirm
        v-if="isLeaving" :title="t('groups.leaveQuestion', { name: group.name })" :description="t('groups.leaveEffects')"
        :confirm-label="t('groups.leave')" :action="() => remove({ userId: ownId! })" @close="isLeaving = false"
      />
    </div>
  </GatehouseModal>
</template>
