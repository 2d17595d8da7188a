<script setup lang="ts">
import { ref, shallowRef } from 'vue'
import type { ApiKey } from '../../../shared/api-keys'
import { nameOf } from '../../../shared/people'
import { useGatehouseApiKeys } from '../../composables/useGatehouseApiKeys'
import { useIsInert } from '../../session/use-action'
import { loadText } from '../../session/use-text'
import { useSeat } from '../../session/workspace-api'
import type { Listed } from '../../session/workspace-api'

const t = await loadText()
const { list, seesAll, remedy, givableScopes, create, revoke } = useGatehouseApiKeys()
const isInert = useIsInert()
const isCreating = ref(false)
const revoking = shallowRef<Listed<ApiKey>>()

useSeat(() => {
  isCreating.value = false
  revoking.value = undefined
})
</script>

<template>
  <GatehouseSection :title="seesAll ? t('keys.all') : t('keys.own')">
    <template v-if="givableScopes.length > 0" #actions>
      <UButton :label="t('keys.new')" icon="i-lucide-plus" :disabled="isInert" @click="isCreating = true" />
    </template>
    <GatehouseList v-slot="{ item: key }" :list="list" :key-of="key => key.id" :label="t('tab.keys')" :empty="t('keys.empty')">
      <div class="min-w-0 flex-1 basis-56 space-y-1 text-sm">
        <p class="wrap-anywhere">
          <bdi class="me-2 font-medium text-highlighted">{{ key.name }}</bdi> <code class="text-xs text-muted">{{ key.hint }}</code>
        </p>
        <p class="flex flex-wrap gap-1">
          <UBadge v-for="scope in key.scopes" :key="scope" :label="scope" color="neutral" variant="outline" size="sm" />
          <UBadge
            v-if="key.hasSecondFactor" :label="t('keys.hasSecondFactor')"
            icon="i-lucide-shield-check" color="neutral" variant="subtle" size="sm"
          />
        </p>
        <p class="wrap-anywhere text-muted">
          <GatehouseText of="keys.by"><template #name><bdi>{{ nameOf(key.createdBy, t) }}</bdi></template></GatehouseText>
          {{ ' ' }}<GatehouseExpiry :at="key.expiresAt" />{{ ' ' }}
          <GatehouseText v-if="key.lastUsedAt" of="keys.lastUsed">
            <template #date><GatehouseTime :at="key.lastUsedAt" with-time /></template>
          </GatehouseText>
          <span v-else>{{ t('keys.neverUsed') }}</span>
        </p>
      </div>
      <UButton :label="t('common.revoke')" color="error" variant="ghost" size="sm" :disabled="isInert" @click="revoking = key" />
    </GatehouseList>
    <div v-if="remedy" class="flex flex-wrap items-center justify-between gap-3 border-t border-default pt-4">
      <p class="text-sm text-muted">{{ t('keys.othersHidden') }}</p>
      <GatehouseRemedy :remedy="remedy" />
    </div>
    <GatehouseNewApiKey v-if="isCreating" :scopes="givableScopes" :create="create" @close="isCreating = false" />
    <GatehouseConfirm
      v-if="revoking" :title="t('keys.revokeQuestion', { name: revoking.name })" :description="t('keys.revokeEffects')"
      :confirm-label="t('keys.revokeConfirm')" :action="() => revoke(revoking!)" @close="revoking = undefined"
    />
  </GatehouseSection>
</template>
