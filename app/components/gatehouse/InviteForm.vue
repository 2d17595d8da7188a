<script setup lang="ts">
import { reactive, ref } from 'vue'
import { z } from 'zod'
import type { OwnRole } from '../../../shared/access/own-roles'
import type { Role } from '../../../shared/access/roles'
import { parseAddressList } from '../../../shared/email'
import type { UseGatehouseInvitations } from '../../composables/useGatehouseInvitations'
import { useAction } from '../../session/use-action'
import { useText } from '../../session/use-text'
import type { InviteOutcome } from './InviteOutcome.vue'

const props = defineProps<{ invite: UseGatehouseInvitations['invite'], ownRoles?: OwnRole[] }>()
const t = useText()
const linking = useAction()
const state = reactive({ addresses: '', role: 'viewer' as Role })
const schema = z.object({
  addresses: z.string().refine(list => parseAddressList(list).length > 0, { error: () => t('invite.noAddresses') }),
})
const outcomes = ref<InviteOutcome[]>([])

async function inviteAll({ addresses }: { addresses: string }): Promise<void> {
  const { role } = state
  const listed = parseAddressList(addresses)
  outcomes.value = []
  const results = await props.invite(listed.filter(({ status }) => status === 'valid').map(({ text }) => text), role)
  outcomes.value = listed.map(({ text, status }) => {
    if (status === 'valid') return { ...results.shift()!, role }
    return { email: text, role, problem: t(status === 'invalid' ? 'input.invalidEmail' : 'invite.duplicate') }
  })
  // What failed stays in the box, to be mended and sent again.
  const left = listed.filter(({ status }, at) => status !== 'duplicate' && outcomes.value[at]!.problem)
  if (state.addresses === addresses) state.addresses = left.map(({ text }) => text).join('\n')
}

async function createLink(): Promise<void> {
  const { role } = state
  const [result] = await props.invite([null], role)
  outcomes.value.unshift({ ...result!, role })
}
</script>

<template>
  <GatehouseSection :title="t('invite.title')" :description="t('invite.description')">
    <GatehouseForm :schema="schema" :state="state" :action="inviteAll" :submit-label="t('invite.submit')">
      <div class="flex flex-wrap gap-4">
        <UFormField :label="t('invite.addresses')" name="addresses" :help="t('invite.addressesHelp')" class="flex-1 basis-64">
          <UTextarea v-model="state.addresses" :rows="2" :maxrows="10" autoresize autocapitalize="off" spellcheck="false" class="w-full" />
        </UFormField>
        <UFormField :label="t('common.role')" name="role">
          <GatehouseRoleSelect v-model="state.role" :own-roles="ownRoles" />
        </UFormField>
      </div>
      <template #actions>
        <GatehouseButton
          :label="t('invite.createLink')" icon="i-lucide-link" color="neutral" variant="outline"
          :loading="linking.isPending.value" @click="linking.run(createLink)"
        />
      </template>
    </GatehouseForm>
    <div aria-live="polite" class="empty:hidden">
      <ul v-if="outcomes.length > 0" :aria-label="t('invite.results')" class="space-y-3 border-t border-default pt-4">
        <li v-for="(outcome, at) in outcomes" :key="outcome.invitation?.id ?? at">
          <GatehouseInviteOutcome :outcome="outcome" />
        </li>
      </ul>
    </div>
  </GatehouseSection>
</template>
