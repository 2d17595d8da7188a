<template>
  <div>
    <header class="flex items-center gap-4 border-b border-default p-4">
      <ULink to="/about" :prefetch="false">About</ULink>
      <ULink to="/overview">Overview of the shop</ULink>
      <GatehouseWorkspaceSwitcher />
      <GatehouseUserMenu class="ms-auto" />
    </header>
    <main>
      <slot />
    </main>
  </div>
</template>
