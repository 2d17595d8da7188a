<script setup lang="ts">
import { reactive } from 'vue'
import { nameOf } from '../../../shared/people'
import type { Invitation, IssuedInvitation } from '../../../shared/team'
import { useGatehouseInvitations } from '../../composables/useGatehouseInvitations'
import { useAction } from '../../session/use-action'
import { loadText } from '../../session/use-text'
import { useSeat } from '../../session/workspace-api'
import type { Listed } from '../../session/workspace-api'

const t = await loadText()
const { list, canInvite, ownRoles, invite, resend, revoke } = useGatehouseInvitations()
const { run, isPending, error, remedy } = useAction()
/** By seat too, so that a link which arrives late is shown to nobody else. */
const renewed = reactive(new Map<string, IssuedInvitation>())
const seat = useSeat(() => error.value = undefined)
const renewalKeyOf = ({ id }: Invitation): string => `${seat.value}/${id}`

async function renew(invitation: Listed<Invitation>): Promise<void> {
  renewed.set(renewalKeyOf(invitation), await resend(invitation))
}
</script>

<template>
  <GatehouseScope>
    <div class="space-y-6">
      <GatehouseInviteForm v-if="canInvite" :key="seat" :invite="invite" :own-roles="ownRoles" />
      <GatehouseSection :title="t('invitations.title')">
        <GatehouseList
          v-slot="{ item: invitation }" :list="list" :key-of="invitation => invitation.id"
          :label="t('invitations.title')" :empty="t('invitations.empty')"
        >
          <div class="min-w-0 flex-1 basis-56 text-sm">
            <p class="flex items-center gap-2 font-medium text-highlighted">
              <span class="truncate">{{ invitation.email ?? t('invitations.anyone') }}</span>
              <UBadge
                :label="invitation.roleName ?? t.role(invitation.role)" color="neutral" variant="outline"
                size="sm" class="max-w-40 shrink-0" :class="{ capitalize: !invitation.roleName }"
              />
            </p>
            <p class="text-muted">
              <GatehouseText of="invitations.from">
                <template #name><bdi>{{ nameOf(invitation.invitedBy, t) }}</bdi></template>
              </GatehouseText>
              {{ ' ' }}<GatehouseExpiry :at="invitation.expiresAt" />
            </p>
          </div>
          <div class="flex gap-1">
            <GatehouseButton
              v-if="canInvite" :label="invitation.email ? t('invitations.resend') : t('invitations.replace')" color="neutral"
              variant="outline" size="sm" :aria-busy="isPending" @click="run(() => renew(invitation))"
            />
            <GatehouseButton
              :label="t('common.revoke')" color="error" variant="ghost" size="sm"
              :aria-busy="isPending" @click="run(() => revoke(invitation))"
            />
          </div>
          <GatehouseInviteOutcome
            v-if="renewed.has(renewalKeyOf(invitation))" role="status"
            :outcome="{ email: invitation.email, role: invitation.role, invitation: renewed.get(renewalKeyOf(invitation)) }"
          />
        </GatehouseList>
        <GatehouseFailure v-model="error" :remedy="remedy" :title="t('invitations.failed')" />
      </GatehouseSection>
    </div>
  </GatehouseScope>
</template>
