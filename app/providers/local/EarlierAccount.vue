<script setup lang="ts">
import type { EarlierAccount } from '../../../shared/earlier-account'
import { useGatehousePaths } from '../../session/page-paths'
import { useAction } from '../../session/use-action'
import { useEarlierAccount } from './earlier-account'
import { navigateTo, useRouter } from '#imports'

const paths = useGatehousePaths()
const { earlier, answer } = useEarlierAccount()
const { run, isPending, error } = useAction()
const router = useRouter()

const count = (number: number, what: string): string => `${number} ${what}${number === 1 ? '' : 's'}`

function describe({ role, otherMembers, apiKeys, invitations }: EarlierAccount['workspaces'][number]): string {
  return [role, count(otherMembers, 'other member'), count(apiKeys, 'API key'), count(invitations, 'invitation')].join(', ')
}

async function reclaim(): Promise<void> {
  await answer(true)
  // The user id changes, so nothing that this tab has loaded is kept.
  await navigateTo(router.resolve(paths.home()).href, { external: true })
}
</script>

<template>
  <GatehouseSection v-if="earlier" title="Earlier account" description="This was set up with your address before you had verified it, so your password reset set it aside. Nothing in it is lost.">
    <p class="text-sm wrap-anywhere">
      Name: <bdi>{{ earlier.displayName ?? 'none' }}</bdi>. Created: <GatehouseTime :at="earlier.createdAt" />.
      <template v-if="earlier.capabilities.length > 0">
        It holds {{ earlier.capabilities.join(', ') }}.
      </template>
    </p>
    <ul class="space-y-2 text-sm">
      <li v-for="(workspace, at) in earlier.workspaces" :key="at" class="wrap-anywhere">
        <bdi class="font-medium text-highlighted">{{ workspace.name }}</bdi>
        <span class="block text-muted">{{ describe(workspace) }}</span>
      </li>
      <li v-if="earlier.hasMoreWorkspaces" class="text-muted">
        And more workspaces.
      </li>
    </ul>
    <p class="text-sm text-muted">
      Take it back only if you signed up yourself: its keys and invitations will work again. You keep what you have done since.
    </p>
    <div class="flex flex-wrap gap-2">
      <UButton label="It is mine, take it back" :disabled="isPending" @click="run(reclaim)" />
      <UButton v-if="!earlier.isDeclined" label="It is not mine" color="neutral" variant="outline" :disabled="isPending" @click="run(() => answer(false))" />
    </div>
    <p v-if="earlier.isDeclined" class="text-sm text-muted" role="status">
      You said that it is not yours. It stays set aside.
    </p>
    <GatehouseStatus :error="error" />
  </GatehouseSection>
</template>
