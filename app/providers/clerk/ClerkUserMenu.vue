<script setup lang="ts">
import { UserButton } from '@clerk/vue'
import { useGatehousePaths } from '../../session/page-paths'
import { loadText } from '../../session/use-text'
import { navigateTo, reloadNuxtApp } from '#imports'
import ClerkFrame from './ClerkFrame.vue'

const t = await loadText()
const paths = useGatehousePaths()
</script>

<template>
  <ClerkFrame>
    <UserButton>
      <UserButton.MenuItems>
        <UserButton.Action :label="t('widget.ownData')" @click="navigateTo(paths.page('/account'))">
          <template #labelIcon>
            <UIcon name="i-lucide-database" />
          </template>
        </UserButton.Action>
      </UserButton.MenuItems>
    </UserButton>
    <template #loading>
      <USkeleton :aria-label="t('common.loading')" class="size-7 rounded-full" />
    </template>
    <template #failed>
      <UButton
        color="warning" variant="soft" size="sm" icon="i-lucide-triangle-alert" :aria-label="t('widget.menuFailed')"
        :title="t('widget.menuFailed')" @click="reloadNuxtApp({ force: true })"
      />
    </template>
  </ClerkFrame>
</template>
