<template>
  <main class="space-y-4 p-4">
    <h1 class="text-2xl">About the list</h1>
    <p class="tilted w-40">Plain text, with no colour of its own.</p>
    <input aria-label="Note">
    <button class="ms-2 rounded bg-teal-700 px-3 py-1 text-white" onclick="this.dataset.clicked = 'yes'">Inline handler</button>
  </main>
</template>
