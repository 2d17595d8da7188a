<script setup lang="ts">
import type { DropdownMenuItem } from '@nuxt/ui'
import { shallowRef } from 'vue'
import type { OwnRole } from '../../../shared/access/own-roles'
import type { Role } from '../../../shared/access/roles'
import { nameOf } from '../../../shared/people'
import type { Member } from '../../../shared/team'
import { useGatehouseMembers } from '../../composables/useGatehouseMembers'
import { useSessionContext } from '../../composables/useSessionContext'
import { useGatehousePaths } from '../../session/page-paths'
import { useAction } from '../../session/use-action'
import { loadText } from '../../session/use-text'
import { useCanAttempt, useSeat } from '../../session/workspace-api'
import type { Listed } from '../../session/workspace-api'
import type { Confirmation } from './Confirm.vue'

const t = await loadText()
const paths = useGatehousePaths()
const { list, canManage, canRemove, ownRoles, changeRole, remove, transferTo } = useGatehouseMembers()
const { session } = useSessionContext()
const canInspect = useCanAttempt('admin.access')
const { run, error, remedy } = useAction()
const confirmation = shallowRef<Confirmation>()
const findOwnRole = (role: Role): OwnRole | undefined => ownRoles.value.find(({ id }) => id === role)

useSeat(() => {
  confirmation.value = undefined
  error.value = undefined
})

function chooseRole(member: Listed<Member>, role: Role): void {
  const action = (): Promise<void> => changeRole(member, role)
  if (member.userId !== session.value?.user.id) return void run(action)
  confirmation.value = {
    title: t('members.ownRoleQuestion', { role: findOwnRole(role)?.name ?? t.role(role) }),
    description: t('members.ownRoleEffects'),
    confirmLabel: t('members.ownRoleConfirm'),
    action,
  }
}

function actionsFor(member: Listed<Member>): DropdownMenuItem[] {
  const { userId } = member
  const name = nameOf(member, t)
  const transfer: Confirmation = {
    title: t('members.transferQuestion', { name }),
    description: t('members.transferEffects'),
    confirmLabel: t('members.transfer'),
    action: () => transferTo(member),
  }
  const removal: Confirmation = {
    title: t('members.removeQuestion', { name }),
    description: t('members.removeEffects'),
    confirmLabel: t('members.remove'),
    action: () => remove(member),
  }
  const inspector = `/w/${session.value?.workspace.id}/inspector`
  const isInspectable = canInspect.value && paths.has(inspector)
  const inspect = isInspectable ? [{ label: t('members.inspect'), to: `${paths.page(inspector)}?userId=${userId}` }] : []
  const offered = session.value?.role === 'owner' && canManage.value ? [transfer, removal] : [removal]
  const changes = offered.map((choice): DropdownMenuItem => ({
    label: choice.confirmLabel,
    color: choice === removal ? 'error' : undefined,
    onSelect: () => confirmation.value = choice,
  }))
  return [...changes, ...inspect]
}
</script>

<template>
  <GatehouseSection :title="t('members.title')">
    <GatehouseList
      v-slot="{ item: member }" :list="list" :key-of="member => member.workspaceId + member.userId"
      :label="t('tab.members')" :empty="t('members.empty')"
    >
      <GatehousePerson :person="member" />
      <span class="text-sm text-muted max-md:hidden">
        <GatehouseText of="members.joined"><template #date><GatehouseTime :at="member.joinedAt" /></template></GatehouseText>
      </span>
      <div v-if="canRemove" class="flex items-center gap-1">
        <GatehouseRoleSelect
          :model-value="member.role" :own-roles="ownRoles" :held="member.role"
          :held-name="member.roleName" :aria-label="t('members.roleOf', { name: nameOf(member, t) })"
          @update:model-value="chooseRole(member, $event)"
        />
        <GatehouseMenu v-if="member.userId !== session?.user.id" :items="actionsFor(member)" :content="{ align: 'end' }">
          <GatehouseButton
            icon="i-lucide-ellipsis" color="neutral" variant="ghost"
            :aria-label="t('members.actionsFor', { name: nameOf(member, t) })"
          />
        </GatehouseMenu>
        <span v-else class="size-8" />
      </div>
      <UBadge
        v-else :label="member.roleName ?? t.role(member.role)" color="neutral"
        variant="outline" class="max-w-full" :class="{ capitalize: !member.roleName }"
      />
    </GatehouseList>
    <GatehouseConfirm v-if="confirmation" v-bind="confirmation" @close="confirmation = undefined" />
    <GatehouseFailure v-model="error" :remedy="remedy" :title="t('members.roleFailed')" />
  </GatehouseSection>
</template>
