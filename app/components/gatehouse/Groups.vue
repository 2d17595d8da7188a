<script setup lang="ts">
import type { DropdownMenuItem } from '@nuxt/ui'
import { reactive, shallowRef } from 'vue'
import { groupForm } from '../../../shared/input'
import type { Group } from '../../../shared/sharing'
import { useGatehouseGroups } from '../../composables/useGatehouseGroups'
import { useIsInert } from '../../session/use-action'
import { loadText } from '../../session/use-text'
import { useSeat } from '../../session/workspace-api'
import type { Listed } from '../../session/workspace-api'

type Dialog = { kind: 'new', group?: undefined } | { kind: 'rename' | 'delete' | 'members', group: Listed<Group> }

const t = await loadText()
const { list, canManage, canRemove, create, rename, remove } = useGatehouseGroups()
const isInert = useIsInert()
const dialog = shallowRef<Dialog>()
const state = reactive({ name: '' })
const close = (): void => dialog.value = undefined

useSeat(close)

function open(opening: Dialog): void {
  state.name = opening.group?.name ?? ''
  dialog.value = opening
}

async function saveName({ name }: { name: string }): Promise<void> {
  const opened = dialog.value
  const created = opened?.group ? await rename(opened.group, name) : await create(name)
  // A new group is empty, so its members come next.
  if (dialog.value === opened) dialog.value = created ? { kind: 'members', group: created } : undefined
}

function actionsFor(group: Listed<Group>): DropdownMenuItem[] {
  const renaming: DropdownMenuItem = { label: t('groups.rename'), onSelect: () => open({ kind: 'rename', group }) }
  const deleting: DropdownMenuItem = { label: t('groups.delete'), color: 'error', onSelect: () => open({ kind: 'delete', group }) }
  return canManage.value ? [renaming, deleting] : [deleting]
}
</script>

<template>
  <GatehouseSection :title="t('groups.title')">
    <template v-if="canManage && !list.isUnsupported" #actions>
      <UButton :label="t('groups.new')" icon="i-lucide-plus" :disabled="isInert" @click="open({ kind: 'new' })" />
    </template>
    <GatehouseList v-slot="{ item: group }" :list="list" :key-of="group => group.id" :label="t('tab.groups')" :empty="t('groups.empty')">
      <GatehouseGroupName :name="group.name" />
      <div class="flex items-center gap-1">
        <UButton
          :label="t('tab.members')" :aria-label="t('groups.membersOf', { name: group.name })" color="neutral" variant="outline" size="sm"
          :disabled="isInert" @click="open({ kind: 'members', group })"
        />
        <UDropdownMenu v-if="canRemove" :items="actionsFor(group)" :modal="false" :content="{ align: 'end' }">
          <UButton
            icon="i-lucide-ellipsis" color="neutral" variant="ghost"
            :aria-label="t('members.actionsFor', { name: group.name })" :disabled="isInert"
          />
        </UDropdownMenu>
      </div>
    </GatehouseList>

    <GatehouseGroupMembers
      v-if="dialog?.kind === 'members'" :group="dialog.group" :can-add="canManage" :can-remove="canRemove" @close="close"
    />
    <GatehouseConfirm
      v-else-if="dialog?.kind === 'delete'" :title="t('groups.deleteQuestion', { name: dialog.group.name })"
      :description="t('groups.deleteEffects')" :confirm-label="t('groups.delete')" :action="() => remove(dialog!.group!)" @close="close"
    />
    <GatehouseModal
      v-else-if="dialog" :title="t(dialog.group ? 'groups.rename' : 'groups.new')"
      :description="t('groups.nameDescription')" @close="close"
    >
      <GatehouseForm
        :schema="groupForm" :state="state" :action="saveName"
        :submit-label="t(dialog.group ? 'common.save' : 'groups.create')" @cancel="close"
      >
        <UFormField :label="t('common.name')" name="name">
          <UInput v-model="state.name" dir="auto" autocomplete="off" autofocus class="w-full" />
        </UFormField>
      </GatehouseForm>
    </GatehouseModal>
  </GatehouseSection>
</template>
