<script setup>
definePageMeta({ auth: { permission: 'workspace.read' } })
const { data: todos, refresh } = await useFetch('/api/todos')
const title = ref('')

async function add() {
  await $fetch('/api/todos', { method: 'POST', body: { title: title.value } })
  await refresh()
}
</script>

<template>
  <main class="space-y-4 p-4">
    <header class="flex gap-4">
      <GatehouseWorkspaceSwitcher />
      <GatehouseUserMenu />
    </header>
    <ul aria-label="Todos">
      <li v-for="todo in todos" :key="todo.id">{{ todo.title }}</li>
    </ul>
    <Can permission="workspace.write">
      <input v-model="title" aria-label="New todo" @keyup.enter="add">
    </Can>
  </main>
</template>
