<script setup lang="ts">
import { reactive, ref } from 'vue'
import { workspaceForm } from '../../../../shared/input'
import { useCan } from '../../../composables/useCan'
import { useWorkspaces } from '../../../composables/useWorkspaces'
import { useGatehousePaths } from '../../../session/page-paths'
import { useIsInert } from '../../../session/use-action'

definePageMeta({ auth: true, navigation: { label: 'Settings', icon: 'i-lucide-settings', order: 90 } })

const paths = useGatehousePaths()
const { current, rename, leave, remove } = useWorkspaces()
const canManage = useCan('workspace.settings.manage')
const isInert = useIsInert()
const workspaceId = current.value?.id ?? ''
const state = reactive({ name: current.value?.name ?? '' })
const confirming = ref<'leave' | 'delete'>()
</script>

<template>
  <GatehousePage v-if="current" title="Settings">
    <GatehouseSection title="Name" :description="canManage ? 'Everyone in the workspace sees it.' : 'You cannot change this workspace\'s settings.'">
      <GatehouseForm :schema="workspaceForm" :state="state" :action="({ name }) => rename(workspaceId, name)" :disabled="!canManage" submit-label="Save" success-message="The workspace was renamed.">
        <UFormField label="Workspace name" name="name">
          <UInput v-model="state.name" dir="auto" autocomplete="off" class="w-full" />
        </UFormField>
      </GatehouseForm>
    </GatehouseSection>

    <GatehouseSection v-if="current.role === 'owner'" title="Transfer" description="To hand this workspace over, choose “Transfer ownership” beside a member.">
      <template #actions>
        <UButton :to="paths.page(`/w/${workspaceId}/members`)" label="Choose a member" color="neutral" variant="outline" />
      </template>
    </GatehouseSection>

    <GatehouseSection title="Leave" description="You will need a new invitation to come back.">
      <template #actions>
        <UButton label="Leave workspace" color="error" variant="outline" :disabled="isInert" @click="confirming = 'leave'" />
      </template>
    </GatehouseSection>

    <GatehouseSection v-if="canManage && current.role === 'owner'" title="Delete" description="Removes the workspace and all that is in it, for everyone.">
      <template #actions>
        <UButton label="Delete workspace" color="error" :disabled="isInert" @click="confirming = 'delete'" />
      </template>
    </GatehouseSection>

    <GatehouseConfirm
      v-if="confirming === 'leave'" :title="`Leave ${current.name}?`" description="You lose access at once." confirm-label="Leave"
      :action="() => leave(workspaceId)" @close="confirming = undefined"
    />
    <GatehouseConfirm
      v-if="confirming === 'delete'" :title="`Delete ${current.name}?`" description="This cannot be undone." confirm-label="Delete for good"
      :phrase="current.name" :action="() => remove(workspaceId)" @close="confirming = undefined"
    />
  </GatehousePage>
</template>
