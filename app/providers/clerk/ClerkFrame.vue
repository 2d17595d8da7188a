<script setup lang="ts">
import { onBeforeUnmount, onMounted, ref, useTemplateRef } from 'vue'
import './theme.css'

const PATIENCE_MS = 8000

const status = ref<'loading' | 'failed' | 'ready'>('loading')
const content = useTemplateRef('content')
let observer: MutationObserver | undefined
let timer: ReturnType<typeof setTimeout> | undefined

// Clerk tells no one when its scripts or its API fail, so the frame watches for a control to appear.
onMounted(() => {
  timer = setTimeout(() => status.value = 'failed', PATIENCE_MS)
  observer = new MutationObserver(() => {
    if (!content.value?.querySelector('button')) return
    stopWatching()
    status.value = 'ready'
  })
  if (content.value) observer.observe(content.value, { childList: true, subtree: true })
})

onBeforeUnmount(stopWatching)

function stopWatching(): void {
  observer?.disconnect()
  clearTimeout(timer)
}
</script>

<template>
  <GatehouseScope>
    <div class="grid place-items-center">
      <slot v-if="status === 'loading'" name="loading" />
      <slot v-else-if="status === 'failed'" name="failed" />
      <div ref="content" class="flex">
        <!-- Clerk may have loaded before hydration, and would then render what the server did not. -->
        <GatehouseScope foreign>
          <ClientOnly><slot /></ClientOnly>
        </GatehouseScope>
      </div>
    </div>
  </GatehouseScope>
</template>
