<script setup lang="ts">
import type { DropdownMenuItem } from '@nuxt/ui'
import { shallowRef } from 'vue'
import type { Role } from '../../../shared/access/roles'
import { nameOf } from '../../../shared/team'
import type { Member } from '../../../shared/team'
import { useCan } from '../../composables/useCan'
import { useSessionContext } from '../../composables/useSessionContext'
import { useGatehousePaths } from '../../session/page-paths'
import { useAction, useIsInert } from '../../session/use-action'
import { usePagedList } from '../../session/use-paged-list'
import { useCanRemoveAccess, useWorkspaceApi } from '../../session/workspace-api'
import type { Confirmation } from './Confirm.vue'

const emit = defineEmits<{ changed: [] }>()
const paths = useGatehousePaths()
const api = useWorkspaceApi()
const list = usePagedList<Member>(`${api}/members`)
const { session, refresh: refreshSession } = useSessionContext()
const canManage = useCan('users.manage')
const canRemove = useCanRemoveAccess()
const canInspect = useCan('admin.access')
const { run, error } = useAction()
const isInert = useIsInert()
const confirmation = shallowRef<Confirmation>()

async function change(path: string, method: 'POST' | 'PATCH' | 'DELETE', body?: object): Promise<void> {
  await $fetch(api + path, { method, body })
  await Promise.all([list.refresh(), refreshSession()])
  emit('changed')
}

function changeRole({ userId }: Member, role: Role): void {
  const action = (): Promise<void> => change(`/members/${userId}`, 'PATCH', { role })
  if (userId !== session.value?.user.id) return void run(action)
  confirmation.value = { title: `Make yourself ${role}?`, description: 'You may not be able to undo this yourself.', confirmLabel: 'Change my role', action }
}

function actionsFor(member: Member): DropdownMenuItem[] {
  const { userId } = member
  const transfer: Confirmation = {
    title: `Transfer this workspace to ${nameOf(member)}?`,
    description: 'They become an owner, and you become an editor.',
    confirmLabel: 'Transfer ownership',
    action: () => change('/transfer', 'POST', { userId }),
  }
  const remove: Confirmation = {
    title: `Remove ${nameOf(member)}?`,
    description: 'They lose access at once, and the invitations they sent stop working.',
    confirmLabel: 'Remove member',
    action: () => change(`/members/${userId}`, 'DELETE'),
  }
  const inspector = `/w/${session.value?.workspace.id}/inspector`
  const inspect = canInspect.value && paths.has(inspector) ? [{ label: 'Inspect access', to: `${paths.page(inspector)}?userId=${userId}` }] : []
  const changes = (session.value?.role === 'owner' && canManage.value ? [transfer, remove] : [remove])
    .map((choice): DropdownMenuItem => ({ label: choice.confirmLabel, color: choice === remove ? 'error' : undefined, onSelect: () => confirmation.value = choice }))
  return [...changes, ...inspect]
}
</script>

<template>
  <GatehouseSection title="People">
    <GatehouseList v-slot="{ item: member }" :list="list" :key-of="member => member.userId" label="Members" empty="No members.">
      <GatehousePerson :person="member" />
      <span class="text-sm text-muted max-md:hidden">Joined <GatehouseTime :at="member.joinedAt" /></span>
      <div v-if="canRemove" class="flex items-center gap-1">
        <GatehouseRoleSelect :model-value="member.role" :held="member.role" :aria-label="`Role of ${nameOf(member)}`" :disabled="isInert" @update:model-value="changeRole(member, $event)" />
        <UDropdownMenu v-if="member.userId !== session?.user.id" :items="actionsFor(member)" :modal="false" :content="{ align: 'end' }">
          <UButton icon="i-lucide-ellipsis" color="neutral" variant="ghost" :aria-label="`Actions for ${nameOf(member)}`" :disabled="isInert" />
        </UDropdownMenu>
        <span v-else class="size-8" />
      </div>
      <UBadge v-else :label="member.role" color="neutral" variant="outline" class="capitalize" />
    </GatehouseList>
    <GatehouseConfirm v-if="confirmation" v-bind="confirmation" @close="confirmation = undefined" />
    <GatehouseFailure v-model="error" title="The role was not changed" />
  </GatehouseSection>
</template>
