<template>
  <UCard>
    <h1 class="text-2xl font-bold text-primary">About the shop</h1>
    <p class="text-muted">Muted text, and <span class="text-dimmed">dimmed text</span>.</p>
    <p class="hidden sm:block">Only on a wide screen.</p>
    <UButton label="Inline handler" icon="i-lucide-star" onclick="this.dataset.clicked = 'yes'" />
  </UCard>
</template>
