<template>
  <main class="space-y-4 p-4">
    <h1>The team</h1>
    <GatehouseMembers />
    <GatehouseInvitations />
    <GatehouseApiKeys />
    <GatehouseAuditLog />
  </main>
</template>
