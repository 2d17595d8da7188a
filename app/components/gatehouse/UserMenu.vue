<script setup lang="ts">
import type { DropdownMenuItem } from '@nuxt/ui'
import { computed } from 'vue'
import { useSession } from '../../composables/useSession'
import { useAuthClient } from '../../providers/registry'
import { useGatehousePaths } from '../../session/page-paths'
import { useAction, useIsInert } from '../../session/use-action'

const paths = useGatehousePaths()
const { user, signOut } = useSession()
const client = useAuthClient()
const isInert = useIsInert()
const { run, error } = useAction()

const name = computed(() => user.value?.displayName ?? user.value?.email ?? 'Signed in')
const accountPath = computed(() => client?.accountPath ?? (paths.has('/account') ? paths.page('/account') : undefined))
const items = computed((): DropdownMenuItem[][] => [
  [{ type: 'label' as const, label: name.value, description: user.value?.displayName && user.value.email }],
  accountPath.value ? [{ label: 'Account', icon: 'i-lucide-user', to: accountPath.value }] : [],
  client?.signOut ? [{ label: 'Sign out', icon: 'i-lucide-log-out', onSelect: () => void run(signOut) }] : [],
].filter(group => group.length > 0))
</script>

<template>
  <GatehouseScope>
    <div class="flex">
      <UDropdownMenu :items="items" :modal="false" :content="{ align: 'end' }" :ui="{ content: 'w-60' }">
        <UButton color="neutral" variant="ghost" class="rounded-full p-0.5" aria-label="User menu" :disabled="isInert">
          <GatehouseAvatar :name="name" />
        </UButton>
      </UDropdownMenu>
      <GatehouseFailure v-model="error" title="You are still signed in" />
    </div>
  </GatehouseScope>
</template>
