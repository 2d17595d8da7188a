<script setup lang="ts">
definePageMeta({
  layout: false,
  auth: { permission: 'workspace.read' },
  navigation: { label: 'Reports', icon: 'i-lucide-chart-line', group: 'workspace', order: 20 },
})
</script>

<template>
  <GatehouseShell>
    <GatehousePage title="Reports" description="This quarter's figures">
      <GatehouseScope foreign>
        <Can permission="workspace.write">
          <button>Export</button>
          <template #denied="{ message, decision }">
            {{ message }}
            <GatehouseRemedy v-if="decision.remedy" :remedy="decision.remedy" />
          </template>
        </Can>
      </GatehouseScope>
    </GatehousePage>
  </GatehouseShell>
</template>
