<script setup lang="ts">
import { loadText } from '../../../session/use-text'
import { useCanRemoveAccess } from '../../../session/workspace-api'

definePageMeta({ auth: { permission: 'workspace.read' }, navigation: { label: 'tab.members', icon: 'i-lucide-users', order: 60 } })

const t = await loadText()
const canRemove = useCanRemoveAccess()
</script>

<template>
  <GatehousePage :title="t('tab.members')" :description="t('members.description')">
    <GatehouseMembers />
    <GatehouseInvitations v-if="canRemove" />
  </GatehousePage>
</template>
