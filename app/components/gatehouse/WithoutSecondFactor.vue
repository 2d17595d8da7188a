<script setup lang="ts">
import type { MemberWithoutSecondFactor } from '../../../shared/assurance'
import { useSessionContext } from '../../composables/useSessionContext'
import { usePagedList } from '../../session/use-paged-list'
import { useText } from '../../session/use-text'
import { useWorkspaceApi } from '../../session/workspace-api'

const t = useText()
const { session } = useSessionContext()
const list = usePagedList<MemberWithoutSecondFactor>(`${useWorkspaceApi()}/without-second-factor`)
</script>

<template>
  <div class="space-y-3">
    <UAlert
      v-if="!session?.hasSecondFactor" role="status" color="warning" variant="subtle"
      icon="i-lucide-triangle-alert" :title="t('twoFactor.ownWarning')" :ui="{ title: 'text-highlighted' }"
    >
      <template #actions>
        <GatehouseRemedy remedy="two-factor" />
      </template>
    </UAlert>
    <div class="text-sm">
      <h3 class="font-medium text-highlighted">{{ t('twoFactor.affected') }}</h3>
      <p class="text-muted">{{ t('twoFactor.affectedDescription') }}</p>
    </div>
    <GatehouseList
      v-slot="{ item: member }" :list="list" :key-of="member => member.userId"
      :label="t('twoFactor.affected')" :empty="t('twoFactor.nobody')"
    >
      <GatehousePerson :person="member" />
      <UBadge v-if="!member.hasSecondFactor" :label="t('twoFactor.none')" color="neutral" variant="outline" />
      <UBadge v-if="member.keyCount > 0" :label="t('twoFactor.keys', { number: member.keyCount })" color="neutral" variant="outline" />
    </GatehouseList>
  </div>
</template>
