<script setup lang="ts">
import { computed, ref } from 'vue'
import { listCapabilities } from '../../../../shared/access/roles'
import type { OwnerlessWorkspace, UserDetails } from '../../../../shared/administration'
import { addressOf, nameOf } from '../../../../shared/people'
import { useSessionContext } from '../../../composables/useSessionContext'
import { isLocalProvider } from '../../../providers/local/client'
import { useRecentSignIn } from '../../../providers/local/recent-sign-in'
import ResetFactors from '../../../providers/local/ResetFactors.vue'
import { toPageError } from '../../../session/access-store'
import { useGatehousePaths } from '../../../session/page-paths'
import { describeFailure } from '../../../session/request-error'
import { useAction, useIsInert } from '../../../session/use-action'
import { loadText } from '../../../session/use-text'
import { useCanAttempt } from '../../../session/workspace-api'
import { navigateTo, showError, useFetch, useRoute } from '#imports'

type User = UserDetails & { onlyOwnerOf: OwnerlessWorkspace[] }

definePageMeta({ auth: { permission: 'deployment.users.manage' } })

const t = await loadText()
const path = `/api/admin/users/${encodeURIComponent(String(useRoute().params.userId))}`
const paths = useGatehousePaths()
const { refresh: refreshSession } = useSessionContext()
const canGrant = useCanAttempt('deployment.admin')
const { run, error, remedy } = useAction()
const isInert = useIsInert()
const isConfirming = ref(false)
const isErasing = ref(false)
const isLocal = isLocalProvider()
const withRecentSignIn = useRecentSignIn('erase')

const { data: user, error: loadError } = await useFetch<User>(path)
if (loadError.value) showError(toPageError(describeFailure(loadError.value)))

const hasLocalAccount = computed(() => isLocal && user.value?.accounts.some(({ provider }) => provider === 'local'))
const dependents = computed(() => user.value?.onlyOwnerOf.map(({ name }) => `“\u2068${name}\u2069”`).join(', '))
const suspensionEffects = computed(() => [
  t('user.suspendEffects'),
  dependents.value && t('user.onlyOwner', { workspaces: dependents.value }),
].filter(Boolean).join(' '))

function describeAccount({ email, emailVerified, isActive }: User['accounts'][number]): string {
  const address = email ? t(emailVerified ? 'user.verified' : 'user.unverified', { email }) : t('user.noAddress')
  return isActive ? address : t('user.deletedIdentity', { address })
}

async function turn(what: string, isOn: boolean): Promise<void> {
  const changed = await $fetch<User>(`${path}/${what}`, { method: isOn ? 'PUT' : 'DELETE' })
  user.value = { ...user.value, ...changed }
  await refreshSession()
}

async function erase(): Promise<void> {
  await withRecentSignIn(() => $fetch(path, { method: 'DELETE' }))
  await navigateTo(paths.page('/admin/users'), { replace: true })
}
</script>

<template>
  <GatehousePage v-if="user" :title="nameOf(user, t)" :description="addressOf(user, t) ?? undefined">
    <UAlert
      v-if="dependents && user.status !== 'active'" role="status" color="neutral" variant="subtle" icon="i-lucide-triangle-alert"
      class="wrap-anywhere" :title="t('user.ownerless')" :description="t('user.ownerlessDescription', { workspaces: dependents })"
    />
    <GatehouseSection v-if="user.status === 'suspended'" :title="t('user.suspended')" :description="t('user.suspendedDescription')">
      <template #actions>
        <UButton :label="t('user.restore')" :disabled="isInert" @click="run(() => turn('suspension', false))" />
      </template>
    </GatehouseSection>
    <GatehouseSection
      v-else :title="user.status === 'active' ? t('user.active') : t('user.deactivated')"
      :description="t('user.suspendDescription')"
    >
      <template #actions>
        <UButton :label="t('user.suspend')" color="error" variant="outline" :disabled="isInert" @click="isConfirming = true" />
      </template>
    </GatehouseSection>

    <GatehouseSection :title="t('user.power')" :description="t('user.powerDescription')">
      <USwitch
        v-for="capability in listCapabilities()" :key="capability" :model-value="user.capabilities.includes(capability)"
        :label="t.permission(capability)" :description="capability" :disabled="isInert || !canGrant"
        @update:model-value="run(() => turn(`grants/${capability}`, $event))"
      />
    </GatehouseSection>

    <GatehouseSection :title="t('user.identities')" :description="t('user.id', { id: user.userId })">
      <ul class="space-y-2 text-sm wrap-anywhere">
        <li v-for="account in user.accounts" :key="`${account.provider}:${account.providerUserId}`">
          <code class="text-highlighted">{{ account.provider }}:{{ account.providerUserId }}</code>
          <p class="text-muted">
            {{ describeAccount(account) }}
          </p>
        </li>
      </ul>
    </GatehouseSection>

    <GatehouseSection :title="t('tab.workspaces')" :description="user.workspaces.length > 0 ? undefined : t('user.noWorkspaces')">
      <ul v-if="user.workspaces.length > 0" class="space-y-2 text-sm">
        <li v-for="workspace in user.workspaces" :key="workspace.id" class="flex items-center justify-between gap-3">
          <bdi class="truncate text-highlighted">{{ workspace.name }}</bdi>
          <UBadge :label="workspace.roleName ?? t.role(workspace.role)" color="neutral" variant="outline" class="shrink-0 capitalize" />
        </li>
      </ul>
    </GatehouseSection>

    <ResetFactors v-if="hasLocalAccount" :user="user" />

    <GatehouseSection id="erase" :title="t('user.erase')" :description="t('user.eraseDescription')">
      <template #actions>
        <UButton :label="t('user.erase')" color="error" variant="outline" :disabled="isInert" @click="isErasing = true" />
      </template>
    </GatehouseSection>

    <GatehouseConfirm
      v-if="isErasing" :title="t('user.eraseQuestion', { name: nameOf(user, t) })"
      :description="t('user.eraseEffects')" :phrase="t('confirm.eraseWord')" :mismatch="t('confirm.wrongWord')"
      :confirm-label="t('user.eraseConfirm')" :action="erase" @close="isErasing = false"
    />
    <GatehouseConfirm
      v-if="isConfirming" :title="t('user.suspendQuestion', { name: nameOf(user, t) })" :description="suspensionEffects"
      :confirm-label="t('user.suspendConfirm')" :action="() => turn('suspension', true)" @close="isConfirming = false"
    />
    <GatehouseFailure v-model="error" :remedy="remedy" :title="t('user.failed')" />
  </GatehousePage>
</template>
