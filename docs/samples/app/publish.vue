<script setup lang="ts">
definePageMeta({ auth: { permission: 'workspace.read' } })
const { user } = useSession()
const publish = (): Promise<unknown> => $fetch('/api/publish', { method: 'POST' })
</script>

<template>
  <GatehouseUserMenu />
  <h1>Hello, {{ user?.displayName }}</h1>
  <Can permission="workspace.write">
    <button @click="publish">Publish</button>
    <template #denied="{ message }">{{ message }}</template>
  </Can>
</template>
