<script setup lang="ts">
import { useSession } from '../../composables/useSession'
import { useAction } from '../../session/use-action'
import { useText } from '../../session/use-text'
import ClerkFrame from './ClerkFrame.vue'
import { useIsSessionRefused } from './follow-session'
import { reloadNuxtApp } from '#imports'

defineProps<{ name: 'sign-in' | 'sign-up' }>()
const t = useText()
const isRefused = useIsSessionRefused()
const { signOut } = useSession()
const { run, error } = useAction()
</script>

<template>
  <GatehouseCard
    v-if="isRefused"
    role="alert"
    icon="i-lucide-triangle-alert"
    :title="t('widget.refusedTitle')"
    :description="t('widget.refusedDescription')"
  >
    <div class="grid grid-cols-2 gap-2">
      <UButton block :label="t('common.tryAgain')" @click="reloadNuxtApp({ force: true })" />
      <UButton block :label="t('userMenu.signOut')" color="neutral" variant="outline" @click="run(signOut)" />
    </div>
    <GatehouseFailure v-model="error" :title="t('userMenu.signOutFailed')" />
  </GatehouseCard>
  <ClerkFrame v-else>
    <slot />
    <template #loading>
      <div role="status" class="w-100 max-w-[calc(100vw-2.5rem)] rounded-xl bg-default px-10 py-8 shadow-sm ring ring-default">
        <span class="sr-only">{{ t(`widget.${name}.loading`) }}</span>
        <div aria-hidden="true">
          <USkeleton class="mx-auto h-6 w-44" />
          <USkeleton class="mx-auto mt-2 h-4 w-56 max-w-full" />
          <USkeleton class="mt-8 h-4 w-24" />
          <USkeleton class="mt-2 h-8" />
          <USkeleton class="mt-8 h-8" />
          <USkeleton class="mx-auto mt-12 mb-8 h-4 w-48" />
        </div>
      </div>
    </template>
    <template #failed>
      <GatehouseCard
        role="alert"
        icon="i-lucide-triangle-alert"
        :title="t(`widget.${name}.failed`)"
        :description="t('widget.unreachable', { provider: 'Clerk' })"
      >
        <UButton block :label="t('common.tryAgain')" @click="reloadNuxtApp({ force: true })" />
      </GatehouseCard>
    </template>
  </ClerkFrame>
</template>
