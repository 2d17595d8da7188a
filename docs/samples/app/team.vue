<template>
  <header>
    <GatehouseLogo compact />
    <GatehouseWorkspaceSwitcher />
    <GatehouseUserMenu />
  </header>
  <GatehouseMembers />
  <GatehouseInvitations />
  <GatehouseGroups />
  <GatehouseRoles />
  <GatehouseApiKeys />
  <GatehouseAuditLog />
</template>
