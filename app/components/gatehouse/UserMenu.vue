<script setup lang="ts">
import type { DropdownMenuItem } from '@nuxt/ui'
import { computed } from 'vue'
import { useSession } from '../../composables/useSession'
import { useAuthClient, useAuthProviderId } from '../../providers/auth-client'
import { useGatehousePaths } from '../../session/page-paths'
import { useAction } from '../../session/use-action'
import { loadText } from '../../session/use-text'
import { useRouter } from '#imports'

const t = await loadText()
const paths = useGatehousePaths()
const { user, isLoaded, signOut } = useSession()
const router = useRouter()
const client = useAuthClient()
const { run, error } = useAction()

const name = computed(() => user.value?.displayName ?? user.value?.email ?? t('userMenu.unnamed'))
const accountPath = computed(() => client?.accountPath ?? (paths.has('/account') ? paths.page('/account') : undefined))
const hasSignIn = Boolean(useAuthProviderId()) && paths.has('/sign-in')
const signInLink = computed(() => ({ path: paths.page('/sign-in'), query: { redirect: router.currentRoute.value.fullPath } }))
const items = computed((): DropdownMenuItem[][] => [
  [{ type: 'label' as const, label: name.value, description: user.value?.displayName && user.value.email }],
  accountPath.value ? [{ label: t('account.title'), icon: 'i-lucide-user', to: accountPath.value }] : [],
  client?.signOut ? [{ label: t('userMenu.signOut'), icon: 'i-lucide-log-out', onSelect: () => void run(signOut) }] : [],
].filter(group => group.length > 0))
</script>

<template>
  <GatehouseScope>
    <div class="flex">
      <GatehouseMenu v-if="user" :items="items" :content="{ align: 'end' }" :ui="{ content: 'w-60' }">
        <GatehouseButton color="neutral" variant="ghost" class="rounded-full p-0.5" :aria-label="t('userMenu.label')">
          <GatehouseAvatar :name="name" />
        </GatehouseButton>
      </GatehouseMenu>
      <UButton v-else-if="isLoaded && hasSignIn" :to="signInLink" :label="t('signIn.action')" color="neutral" variant="outline" />
      <GatehouseFailure v-model="error" :title="t('userMenu.signOutFailed')" />
    </div>
  </GatehouseScope>
</template>
