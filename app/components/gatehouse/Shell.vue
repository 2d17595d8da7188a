<script setup lang="ts">
import { computed } from 'vue'
import { useSession } from '../../composables/useSession'
import { useAuthClient } from '../../providers/auth-client'
import { useIsInAppLayout } from '../../session/page-context'
import { useGatehousePaths } from '../../session/page-paths'
import { useTabs } from '../../session/use-tabs'
import { loadText } from '../../session/use-text'
import { useNuxtApp, useRouter } from '#imports'

withDefaults(defineProps<{ tabs?: string }>(), { tabs: 'workspace' })
const t = await loadText()
const paths = useGatehousePaths()
const { userId } = useSession()
const client = useAuthClient()
const router = useRouter()
const isInAppLayout = useIsInAppLayout()
const isAppsPage = computed(() => !router.currentRoute.value.matched.at(-1)?.meta.isGatehousePage)
const colorMode = useNuxtApp().$colorMode as { value: string } | undefined
const adminTabs = useTabs(() => 'admin')
</script>

<template>
  <GatehouseRoot>
    <div class="flex flex-col" :class="isInAppLayout ? 'w-full' : 'gatehouse-page min-h-dvh bg-default'">
      <header class="border-b border-default">
        <div v-if="!isInAppLayout" class="flex h-14 items-center gap-2 px-4">
          <GatehouseLogo compact />
          <span aria-hidden="true" class="mx-1 h-5 rotate-12 border-l border-accented" />
          <span v-if="tabs === 'admin'" class="truncate text-sm font-medium text-highlighted">{{ t('shell.administration') }}</span>
          <GatehouseWorkspaceSwitcher v-else />
          <div class="ms-auto flex shrink-0 items-center gap-2">
            <UButton
              v-if="tabs === 'admin'" :to="paths.home()" :label="t('shell.workspace')"
              icon="i-lucide-arrow-left" color="neutral" variant="ghost" :ui="{ label: 'max-sm:sr-only' }"
            />
            <UButton
              v-else-if="adminTabs[0]" :to="adminTabs[0].to" :label="t('shell.admin')"
              icon="i-lucide-shield" color="neutral" variant="ghost" :ui="{ label: 'max-sm:sr-only' }"
            />
            <GatehouseColorMode :aria-label="t(colorMode?.value === 'dark' ? 'shell.lightMode' : 'shell.darkMode')" />
            <component :is="client.UserMenu" v-if="client?.UserMenu" />
            <GatehouseUserMenu v-else />
          </div>
        </div>
        <GatehouseTabs :group="tabs" :label="t('shell.sections')" class="px-2" />
      </header>
      <!-- Keyed, so that nothing one user loaded or typed is still there for the next. -->
      <component :is="isInAppLayout ? 'div' : 'main'" v-if="userId" :key="userId" class="flex min-h-0 flex-1 flex-col">
        <component :is="client.Notice" v-if="client?.Notice" />
        <GatehouseScope :foreign="isAppsPage">
          <slot />
        </GatehouseScope>
      </component>
    </div>
  </GatehouseRoot>
</template>
