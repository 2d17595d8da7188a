<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue'
import type { SocialConnection } from '../../../shared/social-sign-in'
import { useGatehouseSocialConnections, useGatehouseSocialSignIn } from '../../composables/useGatehouseSocialSignIn'
import { useGatehousePaths } from '../../session/page-paths'
import { useAction, useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'
import { useRecentSignIn } from './recent-sign-in'

interface Row {
  providerId: string
  label: string
  connection?: SocialConnection
}

const SECTION_ID = 'connections'

const t = useText()
const here = `${useGatehousePaths().page('/account')}#${SECTION_ID}`
const isInert = useIsInert()
const withRecentSignIn = useRecentSignIn(SECTION_ID)
const { run, isPending, error, remedy } = useAction()
const disconnecting = shallowRef<Row>()
const success = ref<string>()
const [{ providers, failure, connect }, { connections, error: listError, refresh, disconnect }] = await Promise.all([
  useGatehouseSocialSignIn(),
  useGatehouseSocialConnections(),
])

/** A connection outlives its provider's keys, and would work again if they came back. So it stays in the list. */
const rows = computed<Row[]>(() => {
  const ids = new Set([...providers.value.map(({ id }) => id), ...connections.value.map(({ providerId }) => providerId)])
  return [...ids].map(providerId => ({
    providerId,
    label: providers.value.find(({ id }) => id === providerId)?.label ?? providerId,
    connection: connections.value.find(connection => connection.providerId === providerId),
  }))
})

const shownFailure = computed(() => {
  if (!failure.value || success.value) return undefined
  return t(`social.${failure.value.reason}`, { provider: failure.value.provider.label })
})

function leaveFor({ providerId }: Row): Promise<void> {
  return withRecentSignIn(() => connect(providerId, { returnTo: here, comeBackTo: here }))
}

async function remove({ label, connection }: Row): Promise<void> {
  await withRecentSignIn(() => disconnect(connection!))
  success.value = t('connections.disconnected', { provider: label })
}
</script>

<template>
  <div v-if="rows.length > 0" :id="SECTION_ID">
    <GatehouseSection :title="t('connections.title')" :description="t('connections.description')">
      <GatehouseStatus :error="listError ?? error ?? shownFailure" :remedy="remedy" :success="success" />
      <UButton v-if="listError" :label="t('common.tryAgain')" color="neutral" variant="outline" :disabled="isInert" @click="refresh" />
      <ul v-else class="divide-y divide-default">
        <li v-for="row in rows" :key="row.providerId" class="flex items-center gap-3 py-3 first:pt-0 last:pb-0">
          <div class="min-w-0 flex-1 text-sm">
            <p class="font-medium text-highlighted">{{ row.label }}</p>
            <p v-if="row.connection" class="wrap-anywhere text-muted">
              <bdi v-if="row.connection.address" class="block">{{ row.connection.address }}</bdi>
              <GatehouseText of="connections.since">
                <template #date><GatehouseTime :at="row.connection.createdAt" /></template>
              </GatehouseText>
            </p>
            <p v-else class="text-muted">{{ t('connections.none') }}</p>
          </div>
          <UButton
            v-if="row.connection"
            :label="t('connections.disconnect')"
            :aria-label="t('connections.disconnectNamed', { provider: row.label })"
            color="error"
            variant="ghost"
            size="sm"
            :disabled="isInert"
            @click="disconnecting = row"
          />
          <UButton
            v-else
            :label="t('connections.connect')"
            :aria-label="t('connections.connectNamed', { provider: row.label })"
            color="neutral"
            variant="outline"
            size="sm"
            :disabled="isInert || isPending"
            @click="run(() => leaveFor(row))"
          />
        </li>
      </ul>
      <GatehouseConfirm
        v-if="disconnecting"
        :title="t('connections.question', { provider: disconnecting.label })"
        :description="t('connections.effects')"
        :confirm-label="t('connections.disconnect')"
        :action="() => remove(disconnecting!)"
        @close="disconnecting = undefined"
      />
    </GatehouseSection>
  </div>
</template>
