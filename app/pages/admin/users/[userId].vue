<script setup lang="ts">
import { computed, ref } from 'vue'
import { listCapabilities, labelOfPermission } from '../../../../shared/access/roles'
import type { OwnerlessWorkspace, UserDetails } from '../../../../shared/administration'
import { addressOf, nameOf } from '../../../../shared/team'
import { useCan } from '../../../composables/useCan'
import { useSessionContext } from '../../../composables/useSessionContext'
import { toPageError } from '../../../session/access-store'
import { useGatehousePaths } from '../../../session/page-paths'
import { describeFailure } from '../../../session/request-error'
import { useAction, useIsInert } from '../../../session/use-action'
import { navigateTo, showError, useFetch, useRoute } from '#imports'

type User = UserDetails & { onlyOwnerOf: OwnerlessWorkspace[] }

definePageMeta({ auth: { permission: 'deployment.users.manage' } })

const path = `/api/admin/users/${encodeURIComponent(String(useRoute().params.userId))}`
const paths = useGatehousePaths()
const { refresh: refreshSession } = useSessionContext()
const canGrant = useCan('deployment.admin')
const { run, error } = useAction()
const isInert = useIsInert()
const isConfirming = ref(false)
const isErasing = ref(false)

const { data: user, error: loadError } = await useFetch<User>(path)
if (loadError.value) showError(toPageError(describeFailure(loadError.value)))

const dependents = computed(() => user.value?.onlyOwnerOf.map(({ name }) => `“\u2068${name}\u2069”`).join(', '))
const suspensionEffects = computed(() => [
  'You can restore them later. The invitations they sent stop working for good.',
  dependents.value && `They are the only owner of ${dependents.value}, which nobody can manage until an administrator appoints another.`,
].filter(Boolean).join(' '))

async function turn(what: string, isOn: boolean): Promise<void> {
  const changed = await $fetch<User>(`${path}/${what}`, { method: isOn ? 'PUT' : 'DELETE' })
  user.value = { ...user.value, ...changed }
  await refreshSession()
}

async function erase(): Promise<void> {
  await $fetch(path, { method: 'DELETE' })
  await navigateTo(paths.page('/admin/users'), { replace: true })
}
</script>

<template>
  <GatehousePage v-if="user" :title="nameOf(user)" :description="addressOf(user) ?? undefined">
    <UAlert
      v-if="dependents && user.status !== 'active'" role="status" color="neutral" variant="subtle" icon="i-lucide-triangle-alert" class="wrap-anywhere"
      title="Workspaces with no owner who can sign in" :description="`${dependents}. An administrator can appoint one under Workspaces.`"
    />
    <GatehouseSection v-if="user.status === 'suspended'" title="Suspended" description="None of this user's credentials works.">
      <template #actions>
        <UButton label="Restore" :disabled="isInert" @click="run(() => turn('suspension', false))" />
      </template>
    </GatehouseSection>
    <GatehouseSection v-else :title="user.status === 'active' ? 'Active' : 'Deleted or blocked at the provider'" description="A suspension stops every credential of this user on its next request.">
      <template #actions>
        <UButton label="Suspend" color="error" variant="outline" :disabled="isInert" @click="isConfirming = true" />
      </template>
    </GatehouseSection>

    <GatehouseSection title="Power over this site" description="An administrator holds every capability. None of them opens a workspace's content.">
      <USwitch
        v-for="capability in listCapabilities()" :key="capability" :model-value="user.capabilities.includes(capability)" :label="labelOfPermission(capability)"
        :description="capability" :disabled="isInert || !canGrant" @update:model-value="run(() => turn(`grants/${capability}`, $event))"
      />
    </GatehouseSection>

    <GatehouseSection title="Identities" :description="`User id: ${user.userId}`">
      <ul class="space-y-2 text-sm wrap-anywhere">
        <li v-for="account in user.accounts" :key="`${account.provider}:${account.providerUserId}`">
          <code class="text-highlighted">{{ account.provider }}:{{ account.providerUserId }}</code>
          <p class="text-muted">
            {{ account.email ? `${account.email}, ${account.emailVerified ? 'verified' : 'not verified'}` : 'No address' }}{{ account.isActive ? '' : '; deleted at the provider' }}
          </p>
        </li>
      </ul>
    </GatehouseSection>

    <GatehouseSection title="Workspaces" :description="user.workspaces.length > 0 ? undefined : 'None.'">
      <ul v-if="user.workspaces.length > 0" class="space-y-2 text-sm">
        <li v-for="workspace in user.workspaces" :key="workspace.id" class="flex items-center justify-between gap-3">
          <bdi class="truncate text-highlighted">{{ workspace.name }}</bdi>
          <UBadge :label="workspace.role" color="neutral" variant="outline" class="shrink-0 capitalize" />
        </li>
      </ul>
    </GatehouseSection>

    <GatehouseSection title="Erase" description="Removes their name, address and credentials, and each workspace that nobody else is in.">
      <template #actions>
        <UButton label="Erase" color="error" variant="outline" :disabled="isInert" @click="isErasing = true" />
      </template>
    </GatehouseSection>

    <GatehouseConfirm
      v-if="isErasing" :title="`Erase ${nameOf(user)}?`" description="This cannot be undone. Unlike a suspension, it does not keep them from starting a new account."
      phrase="erase" mismatch="That is not the word." confirm-label="Erase user" :action="erase" @close="isErasing = false"
    />
    <GatehouseConfirm
      v-if="isConfirming" :title="`Suspend ${nameOf(user)}?`" :description="suspensionEffects"
      confirm-label="Suspend user" :action="() => turn('suspension', true)" @close="isConfirming = false"
    />
    <GatehouseFailure v-model="error" title="Nothing was changed" />
  </GatehousePage>
</template>
