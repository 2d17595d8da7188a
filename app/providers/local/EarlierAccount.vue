<script setup lang="ts">
import type { EarlierAccount } from '../../../shared/earlier-account'
import { useGatehousePaths } from '../../session/page-paths'
import { useAction } from '../../session/use-action'
import { useText } from '../../session/use-text'
import { useEarlierAccount } from './earlier-account'
import { navigateTo, useRouter } from '#imports'

const t = useText()
const paths = useGatehousePaths()
const props = defineProps<{ isNewcomer?: boolean }>()
const { earlier, answer } = useEarlierAccount(props)
const { run, isPending, error } = useAction()
const router = useRouter()

function describe({ role, roleName, otherMembers, apiKeys, invitations }: EarlierAccount['workspaces'][number]): string {
  return [
    roleName ?? t.role(role),
    t('earlier.members', { count: otherMembers }),
    t('earlier.keys', { count: apiKeys }),
    t('earlier.invitations', { count: invitations }),
  ].join(', ')
}

async function reclaim(): Promise<void> {
  await answer(true)
  // The user id changes, so nothing that this tab has loaded is kept.
  await navigateTo(router.resolve(paths.home()).href, { external: true })
}
</script>

<template>
  <GatehouseSection v-if="earlier" :title="t('earlier.title')" :description="t('earlier.description')">
    <p class="text-sm wrap-anywhere">
      <GatehouseText of="earlier.summary">
        <template #name><bdi>{{ earlier.displayName ?? t('earlier.noName') }}</bdi></template>
        <template #date><GatehouseTime :at="earlier.createdAt" /></template>
      </GatehouseText>
      {{ earlier.capabilities.length > 0 ? t('earlier.holds', { capabilities: earlier.capabilities.join(', ') }) : '' }}
    </p>
    <ul class="space-y-2 text-sm">
      <li v-for="(workspace, at) in earlier.workspaces" :key="at" class="wrap-anywhere">
        <bdi class="font-medium text-highlighted">{{ workspace.name }}</bdi>
        <span class="block text-muted">{{ describe(workspace) }}</span>
      </li>
      <li v-if="earlier.hasMoreWorkspaces" class="text-muted">
        {{ t('earlier.more') }}
      </li>
    </ul>
    <p class="text-sm text-muted">
      {{ t('earlier.warning') }}
    </p>
    <div class="flex flex-wrap gap-2">
      <UButton :label="t('earlier.mine')" :disabled="isPending" @click="run(reclaim)" />
      <UButton
        v-if="!earlier.isDeclined"
        :label="t('earlier.notMine')"
        color="neutral"
        variant="outline"
        :disabled="isPending"
        @click="run(() => answer(false))"
      />
    </div>
    <p v-if="earlier.isDeclined" class="text-sm text-muted" role="status">
      {{ t('earlier.declined') }}
    </p>
    <GatehouseStatus :error="error" />
  </GatehouseSection>
</template>
