<script setup lang="ts">
import type { WorkspacePermission } from '../../../shared/access/roles'
import { useText } from '../../session/use-text'

defineProps<{ name: string, permissions: readonly WorkspacePermission[] }>()
const t = useText()
</script>

<template>
  <div class="min-w-0 flex-1 basis-56 space-y-1 text-sm">
    <p class="font-medium wrap-anywhere text-highlighted"><bdi>{{ name }}</bdi></p>
    <p v-if="permissions.length > 0" class="flex flex-wrap gap-1">
      <UBadge
        v-for="permission in permissions" :key="permission" :label="t.permission(permission)"
        color="neutral" variant="outline" class="max-w-full"
      />
    </p>
    <p v-else class="text-muted">{{ t('roles.noPermissions') }}</p>
  </div>
</template>
