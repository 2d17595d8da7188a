<script setup lang="ts">
defineProps<{ title: string, description?: string, icon?: string }>()
</script>

<template>
  <GatehouseScope>
    <section class="w-full max-w-sm overflow-hidden rounded-xl bg-default shadow-sm ring ring-default dark:bg-muted/50">
      <div class="space-y-5 p-6 sm:p-8">
        <header class="space-y-1 text-center">
          <UIcon v-if="icon" :name="icon" class="mx-auto mb-3 block size-8 text-muted" />
          <h1 class="text-xl font-semibold wrap-anywhere text-highlighted">
            {{ title }}
          </h1>
          <p v-if="description" class="text-sm wrap-anywhere text-muted">
            {{ description }}
          </p>
        </header>
        <slot />
      </div>
      <footer v-if="$slots.footer" class="border-t border-default p-4 text-center text-sm text-muted">
        <slot name="footer" />
      </footer>
    </section>
  </GatehouseScope>
</template>
