<script setup lang="ts">
import { listRoles, permissionsOf } from '../../../../shared/access/roles'
import { withCapital } from '../../../session/role-choices'
import { loadText } from '../../../session/use-text'

definePageMeta({ auth: { permission: 'users.manage' }, navigation: { label: 'tab.roles', icon: 'i-lucide-id-card', order: 64 } })
const t = await loadText()
</script>

<template>
  <GatehousePage :title="t('tab.roles')" :description="t('roles.description')">
    <GatehouseRoles />
    <GatehouseSection :title="t('policies.fixed')" :description="t('roles.declaredDescription')">
      <ul class="divide-y divide-default">
        <li v-for="role in listRoles()" :key="role" class="py-3 first:pt-0 last:pb-0">
          <GatehouseRoleSummary :name="withCapital(t.role(role))" :permissions="permissionsOf(role)" />
        </li>
      </ul>
    </GatehouseSection>
  </GatehousePage>
</template>
