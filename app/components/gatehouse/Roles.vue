<script setup lang="ts">
import { ref, shallowRef } from 'vue'
import type { OwnRole } from '../../../shared/access/own-roles'
import type { RoleForm } from '../../../shared/team'
import { useGatehouseRoles } from '../../composables/useGatehouseRoles'
import { useIsInert } from '../../session/use-action'
import { loadText } from '../../session/use-text'
import { useSeat } from '../../session/workspace-api'
import type { Listed } from '../../session/workspace-api'

const t = await loadText()
const { list, canManage, givablePermissions, canChange, create, change, remove } = useGatehouseRoles()
const isInert = useIsInert()
const isCreating = ref(false)
const editing = shallowRef<Listed<OwnRole>>()
const deleting = shallowRef<Listed<OwnRole>>()
const save = (form: RoleForm): Promise<OwnRole> => editing.value ? change(editing.value, form) : create(form)

function close(): void {
  isCreating.value = false
  editing.value = deleting.value = undefined
}

useSeat(close)
</script>

<template>
  <GatehouseSection :title="t('roles.own')">
    <template v-if="canManage && !list.isUnsupported" #actions>
      <UButton :label="t('roles.new')" icon="i-lucide-plus" :disabled="isInert" @click="isCreating = true" />
    </template>
    <GatehouseList v-slot="{ item: role }" :list="list" :key-of="role => role.id" :label="t('roles.own')" :empty="t('roles.empty')">
      <GatehouseRoleSummary :name="role.name" :permissions="role.permissions" />
      <div v-if="canChange(role)" class="flex gap-1">
        <UButton
          :label="t('roles.edit')" :aria-label="t('roles.editNamed', { name: role.name })"
          color="neutral" variant="outline" size="sm" :disabled="isInert" @click="editing = role"
        />
        <UButton
          :label="t('settings.delete')" :aria-label="t('roles.deleteNamed', { name: role.name })"
          color="error" variant="ghost" size="sm" :disabled="isInert" @click="deleting = role"
        />
      </div>
      <p v-else-if="canManage" class="text-sm text-muted">{{ t('roles.aboveOwn') }}</p>
    </GatehouseList>
    <GatehouseRoleForm v-if="isCreating || editing" :own-role="editing" :givable="givablePermissions" :save="save" @close="close" />
    <GatehouseConfirm
      v-if="deleting" :title="t('roles.deleteQuestion', { name: deleting.name })" :description="t('roles.deleteEffects')"
      :confirm-label="t('roles.delete')" :action="() => remove(deleting!)" @close="close"
    />
  </GatehouseSection>
</template>
