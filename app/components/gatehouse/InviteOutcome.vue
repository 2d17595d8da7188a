<script setup lang="ts">
import { computed } from 'vue'
import type { Role } from '../../../shared/access/roles'
import type { GatehouseInviteResult } from '../../composables/useGatehouseInvitations'
import { useText } from '../../session/use-text'

export type InviteOutcome = GatehouseInviteResult & { role: Role }

const props = defineProps<{ outcome: InviteOutcome }>()
const t = useText()

const LOOKS = {
  sent: { icon: 'i-lucide-circle-check', color: 'text-success' },
  none: { icon: 'i-lucide-link', color: 'text-success' },
  printed: { icon: 'i-lucide-info', color: 'text-warning' },
  failed: { icon: 'i-lucide-triangle-alert', color: 'text-warning' },
}
const look = computed(() => {
  const { invitation, problem } = props.outcome
  if (!invitation) return { icon: 'i-lucide-circle-x', color: 'text-error', text: t.translate(problem ?? '') }
  return { ...LOOKS[invitation.delivery], text: t(`invite.${invitation.delivery}`) }
})
const recipient = computed(() => {
  const { email, role, invitation } = props.outcome
  return email ?? t('invite.linkRecipient', { role: invitation?.roleName ?? t.role(role) })
})
</script>

<template>
  <div class="flex w-full gap-2 text-sm">
    <UIcon :name="look.icon" class="mt-0.5 size-4 shrink-0" :class="look.color" />
    <div class="min-w-0 flex-1 space-y-2">
      <p class="wrap-anywhere"><bdi class="font-medium text-highlighted">{{ recipient }}</bdi>: {{ look.text }}</p>
      <GatehouseRemedy v-if="outcome.remedy" :remedy="outcome.remedy" />
      <GatehouseCopyField
        v-if="outcome.invitation && outcome.invitation.delivery !== 'sent'"
        :value="outcome.invitation.url" :label="t('invite.linkFor', { recipient })"
      />
    </div>
  </div>
</template>
