<script setup lang="ts">
import { ref, watch } from 'vue'
import type { UserSummary } from '../../../../shared/administration'
import { useGatehousePaths } from '../../../session/page-paths'
import { useIsInert } from '../../../session/use-action'
import { usePagedList } from '../../../session/use-paged-list'
import { loadText } from '../../../session/use-text'

definePageMeta({
  auth: { permission: 'deployment.users.manage' },
  navigation: { group: 'admin', label: 'tab.users', icon: 'i-lucide-users', order: 10 },
})
const t = await loadText()

const TYPING_PAUSE_MS = 250

const paths = useGatehousePaths()
const typed = ref('')
const search = ref('')
const isInert = useIsInert()
const list = usePagedList<UserSummary>('/api/admin/users', { filter: () => ({ search: search.value }) })

watch(typed, (text, _before, onCleanup) => {
  const timer = setTimeout(() => search.value = text.trim(), TYPING_PAUSE_MS)
  onCleanup(() => clearTimeout(timer))
})
</script>

<template>
  <GatehousePage :title="t('tab.users')" :description="t('users.description')">
    <GatehouseSection :title="search ? t('users.matches') : t('common.newestFirst')">
      <template #actions>
        <UInput
          v-model="typed" type="search" icon="i-lucide-search" :aria-label="t('users.search')"
          :placeholder="t('users.searchHint')" maxlength="320" class="w-full sm:w-72" :disabled="isInert"
        />
      </template>
      <GatehouseList v-slot="{ item: user }" :list="list" :key-of="user => user.userId" :label="t('tab.users')" :empty="t('users.empty')">
        <GatehousePerson :person="user" :to="paths.page(`/admin/users/${user.userId}`)" />
        <UBadge v-for="capability in user.capabilities" :key="capability" :label="capability" variant="outline" />
        <span class="text-sm text-muted max-sm:hidden">
          <GatehouseText of="users.since"><template #date><GatehouseTime :at="user.createdAt" /></template></GatehouseText>
        </span>
      </GatehouseList>
    </GatehouseSection>
  </GatehousePage>
</template>
