<script setup lang="ts">
import { UserButton } from '@clerk/vue'
import { useGatehousePaths } from '../../session/page-paths'
import { navigateTo, reloadNuxtApp } from '#imports'
import ClerkFrame from './ClerkFrame.vue'

const FAILURE = 'The account menu could not load. Try again'
const paths = useGatehousePaths()
</script>

<template>
  <ClerkFrame>
    <UserButton>
      <UserButton.MenuItems>
        <UserButton.Action label="Your data on this site" @click="navigateTo(paths.page('/account'))">
          <template #labelIcon>
            <UIcon name="i-lucide-database" />
          </template>
        </UserButton.Action>
      </UserButton.MenuItems>
    </UserButton>
    <template #loading>
      <USkeleton class="size-7 rounded-full" />
    </template>
    <template #failed>
      <UButton color="warning" variant="soft" size="sm" icon="i-lucide-triangle-alert" :aria-label="FAILURE" :title="FAILURE" @click="reloadNuxtApp({ force: true })" />
    </template>
  </ClerkFrame>
</template>
