<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { UserSummary } from '../../../../shared/administration'
import { useGatehousePaths } from '../../../session/page-paths'
import { useIsInert } from '../../../session/use-action'
import { usePagedList } from '../../../session/use-paged-list'

definePageMeta({ auth: { permission: 'deployment.users.manage' }, navigation: { group: 'admin', label: 'Users', icon: 'i-lucide-users', order: 10 } })

const TYPING_PAUSE_MS = 250

const paths = useGatehousePaths()
const typed = ref('')
const search = ref('')
const isInert = useIsInert()
const list = usePagedList<UserSummary>('/api/admin/users', computed(() => ({ search: search.value })))

watch(typed, (text, _before, onCleanup) => {
  const timer = setTimeout(() => search.value = text.trim(), TYPING_PAUSE_MS)
  onCleanup(() => clearTimeout(timer))
})
</script>

<template>
  <GatehousePage title="Users" description="Everyone who has signed in to this site.">
    <GatehouseSection :title="search ? 'Matches' : 'Newest first'">
      <template #actions>
        <UInput v-model="typed" type="search" icon="i-lucide-search" aria-label="Search users" placeholder="Name, email, domain or id" maxlength="320" class="w-full sm:w-72" :disabled="isInert" />
      </template>
      <GatehouseList v-slot="{ item: user }" :list="list" :key-of="user => user.userId" label="Users" empty="No name or address starts with that.">
        <GatehousePerson :person="user" :to="paths.page(`/admin/users/${user.userId}`)" />
        <UBadge v-for="capability in user.capabilities" :key="capability" :label="capability" variant="outline" />
        <span class="text-sm text-muted max-sm:hidden">Since <GatehouseTime :at="user.createdAt" /></span>
      </GatehouseList>
    </GatehouseSection>
  </GatehousePage>
</template>
