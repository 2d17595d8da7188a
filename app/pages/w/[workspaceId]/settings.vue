<script setup lang="ts">
import { reactive, ref } from 'vue'
import { workspaceForm } from '../../../../shared/input'
import { useWorkspaces } from '../../../composables/useWorkspaces'
import { useAccessStore } from '../../../session/access-store'
import { useGatehousePaths } from '../../../session/page-paths'
import { isGuest } from '../../../session/tabs'
import { useIsInert } from '../../../session/use-action'
import { loadText } from '../../../session/use-text'
import { useCanAttempt } from '../../../session/workspace-api'

definePageMeta({ auth: true, navigation: { label: 'tab.settings', icon: 'i-lucide-settings', order: 90 } })

const t = await loadText()
const paths = useGatehousePaths()
const { current, rename, leave, remove } = useWorkspaces()
const { state: access } = useAccessStore()
const canManage = useCanAttempt('workspace.settings.manage')
const isInert = useIsInert()
const workspaceId = current.value?.id ?? ''
const state = reactive({ name: current.value?.name ?? '' })
const confirming = ref<'leave' | 'delete'>()
</script>

<template>
  <GatehousePage v-if="current" :title="t('tab.settings')">
    <GatehouseSection :title="t('common.name')" :description="canManage ? t('settings.nameDescription') : t('settings.readOnly')">
      <GatehouseForm
        :schema="workspaceForm" :state="state" :action="({ name }) => rename(workspaceId, name)"
        :disabled="!canManage" :submit-label="t('common.save')" :success-message="t('settings.renamed')"
      >
        <UFormField :label="t('settings.name')" name="name">
          <UInput v-model="state.name" dir="auto" autocomplete="off" class="w-full" />
        </UFormField>
      </GatehouseForm>
    </GatehouseSection>

    <GatehouseSection v-if="current.role === 'owner'" :title="t('settings.transfer')" :description="t('settings.transferDescription')">
      <template #actions>
        <UButton :to="paths.page(`/w/${workspaceId}/members`)" :label="t('settings.chooseMember')" color="neutral" variant="outline" />
      </template>
    </GatehouseSection>

    <GatehouseGuestKeys v-if="isGuest(access)" />

    <GatehouseSection :title="t('settings.leave')" :description="t('settings.leaveDescription')">
      <template #actions>
        <UButton :label="t('settings.leaveAction')" color="error" variant="outline" :disabled="isInert" @click="confirming = 'leave'" />
      </template>
    </GatehouseSection>

    <GatehouseSection
      v-if="canManage && current.role === 'owner'" :title="t('settings.delete')" :description="t('settings.deleteDescription')"
    >
      <template #actions>
        <UButton :label="t('settings.deleteAction')" color="error" :disabled="isInert" @click="confirming = 'delete'" />
      </template>
    </GatehouseSection>

    <GatehouseConfirm
      v-if="confirming === 'leave'" :title="t('settings.leaveQuestion', { workspace: current.name })"
      :description="t('settings.leaveEffects')" :confirm-label="t('settings.leave')"
      :action="() => leave(workspaceId)" @close="confirming = undefined"
    />
    <GatehouseConfirm
      v-if="confirming === 'delete'" :title="t('settings.deleteQuestion', { workspace: current.name })"
      :description="t('common.cannotUndo')" :confirm-label="t('settings.deleteConfirm')"
      :phrase="current.name" :action="() => remove(workspaceId)" @close="confirming = undefined"
    />
  </GatehousePage>
</template>
