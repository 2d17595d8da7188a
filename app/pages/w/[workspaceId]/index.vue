<script setup lang="ts">
import { computed } from 'vue'
import { listWorkspacePermissions } from '../../../../shared/access/roles'
import { useSessionContext } from '../../../composables/useSessionContext'
import { loadText } from '../../../session/use-text'

definePageMeta({ auth: { permission: 'workspace.read' }, navigation: { label: 'tab.overview', icon: 'i-lucide-house', order: 10 } })

const t = await loadText()
const { session } = useSessionContext()
const greeting = computed(() => t('overview.greeting', {
  name: session.value?.user.displayName ?? session.value?.user.email ?? t('overview.unnamed'),
  role: session.value?.ownRole?.name ?? t.role(session.value?.role),
}))
</script>

<template>
  <GatehousePage v-if="session" :title="session.workspace.name" :description="greeting">
    <GatehouseSection :title="t('overview.access')" :description="t('overview.accessDescription')">
      <ul class="divide-y divide-default">
        <li
          v-for="permission in listWorkspacePermissions()" :key="permission"
          class="flex items-center justify-between gap-4 py-3 last:pb-0"
        >
          <div class="min-w-0">
            <p class="text-sm font-medium text-highlighted">
              {{ t.permission(permission) }}
            </p>
            <code class="text-xs text-muted">{{ permission }}</code>
          </div>
          <Can :permission="permission">
            <UBadge :label="t('overview.allowed')" color="success" variant="subtle" icon="i-lucide-check" />
            <template #denied="{ decision, message }">
              <UBadge
                :label="t(decision.remedy ? `overview.${decision.remedy}` : 'overview.notAllowed')"
                color="neutral" variant="subtle" icon="i-lucide-minus" :title="message" class="shrink-0"
              />
            </template>
          </Can>
        </li>
      </ul>
    </GatehouseSection>
  </GatehousePage>
</template>
