<script setup lang="ts">
import { computed, reactive } from 'vue'
import type { OwnRole } from '../../../shared/access/own-roles'
import { listWorkspacePermissions } from '../../../shared/access/roles'
import type { WorkspacePermission } from '../../../shared/access/roles'
import { roleForm } from '../../../shared/input'
import type { RoleForm } from '../../../shared/team'
import { useSessionContext } from '../../composables/useSessionContext'
import { useText } from '../../session/use-text'

const props = defineProps<{ ownRole?: OwnRole, givable: WorkspacePermission[], save: (form: RoleForm) => Promise<unknown> }>()
const emit = defineEmits<{ close: [] }>()
const t = useText()
const { role: heldRole } = useSessionContext()
const state = reactive({ name: props.ownRole?.name ?? '', permissions: [...props.ownRole?.permissions ?? []] })
const items = computed(() => listWorkspacePermissions().map(value => ({
  value,
  label: t.permission(value),
  description: value,
  disabled: !props.givable.includes(value),
})))
const description = computed(() => {
  if (!props.ownRole) return t('roles.newDescription')
  return t(props.ownRole.id === heldRole.value ? 'roles.editOwnDescription' : 'roles.editDescription')
})

async function submit(form: RoleForm): Promise<void> {
  await props.save(form)
  emit('close')
}
</script>

<template>
  <GatehouseModal
    :title="ownRole ? t('roles.editNamed', { name: ownRole.name }) : t('roles.new')" :description="description"
    :ui="{ title: 'wrap-anywhere pe-8' }" @close="emit('close')"
  >
    <GatehouseForm
      :schema="roleForm" :state="state" :action="submit"
      :submit-label="t(ownRole ? 'common.save' : 'roles.create')" @cancel="emit('close')"
    >
      <UFormField :label="t('common.name')" name="name">
        <UInput v-model="state.name" dir="auto" autocomplete="off" autofocus class="w-full" />
      </UFormField>
      <UFormField name="permissions" :help="items.some(item => item.disabled) ? t('roles.onlyHeld') : undefined">
        <UCheckboxGroup v-model="state.permissions" :legend="t('roles.permissions')" :items="items" :ui="{ description: 'text-toned' }" />
      </UFormField>
    </GatehouseForm>
  </GatehouseModal>
</template>
