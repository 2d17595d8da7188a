<script setup lang="ts">
import { computed } from 'vue'
import type { WorkspaceSummary } from '../../../shared/store'
import { INVITATION_OBSTACLES } from '../../../shared/team'
import type { InvitationPreview } from '../../../shared/team'
import { useAuthClient } from '../../providers/registry'
import { keepReturnPathDuring } from '../../session/kept-return-path'
import { usePageTitle } from '../../session/page-context'
import { useGatehousePaths } from '../../session/page-paths'
import { describeFailure } from '../../session/request-error'
import { useAction, useIsInert } from '../../session/use-action'
import { useVisitor } from '../../session/visitor'
import { useAsyncData, useRequestFetch, useRoute, useRouter } from '#imports'

definePageMeta({ auth: true, admitsNewcomers: true })
usePageTitle(() => 'Invitation')

const paths = useGatehousePaths()
const route = useRoute()
const router = useRouter()
const requestFetch = useRequestFetch()
const client = useAuthClient()
const user = useVisitor()
const { run, isPending, error } = useAction()
const isInert = useIsInert()
const token = String(route.params.token)

// Opening the link only reads: mail scanners and link previews open links too.
const { data } = await useAsyncData(`invitation:${token}`, (): Promise<{ offer?: InvitationPreview, problem?: string }> =>
  requestFetch<InvitationPreview>('/api/invitations/preview', { query: { token } })
    .then(offer => ({ offer }), failure => ({ problem: describeFailure(failure).message })),
{ watch: [() => user.value?.id, () => user.value?.emailVerified] })
const offer = computed(() => data.value?.offer)
// A provider with a notice can send the verification mail. Any other may have no way to verify an address at all.
const cannotVerifyHere = computed(() => offer.value?.obstacle === INVITATION_OBSTACLES.unverified && !client?.Notice)

async function accept(): Promise<void> {
  const { id } = await $fetch<WorkspaceSummary>('/api/invitations/accept', { method: 'POST', body: { token } })
  await router.replace(paths.page(`/w/${id}`))
}

async function signInAgain(): Promise<void> {
  const { href } = router.resolve({ path: paths.page('/sign-in'), query: { redirect: route.fullPath } })
  await keepReturnPathDuring(route.fullPath, () => client?.signOut?.())
  location.assign(href)
}
</script>

<template>
  <GatehouseCentered>
    <GatehouseCard v-if="offer" icon="i-lucide-mail-open" :title="`Join ${offer.workspace.name}`" :description="`${offer.invitedBy ?? 'Someone'} invited you, with the ${offer.role} role.`">
      <template v-if="offer.isMember">
        <GatehouseStatus success="You are already a member, and your role stays as it is." />
        <UButton :to="paths.page(`/w/${offer.workspace.id}`)" label="Open the workspace" block />
      </template>
      <template v-else-if="cannotVerifyHere">
        <GatehouseStatus :error="error ?? 'Your sign-in provider has not confirmed that this email address is yours.'" />
        <ul class="list-disc space-y-2 ps-5 text-sm wrap-anywhere">
          <li>
            Ask {{ offer.invitedBy ?? 'the sender' }} for an invitation link, which needs no address.
            It is under Members, as “Create a link”.
          </li>
          <li>If your provider lets you verify the address, do that there and sign in again.</li>
          <li>If it does not, tell this site's administrator.</li>
        </ul>
        <UButton v-if="client?.signOut" label="Sign in again" block :loading="isPending" :disabled="isInert" @click="run(signInAgain)" />
        <UButton :to="paths.home()" label="Not now" color="neutral" variant="ghost" block />
      </template>
      <template v-else>
        <GatehouseStatus :error="offer.obstacle ?? error" />
        <component :is="client.Notice" v-if="offer.obstacle && client?.Notice" class="rounded-md border" />
        <UButton label="Accept invitation" block :loading="isPending" :disabled="isInert || Boolean(offer.obstacle)" @click="run(accept)" />
        <UButton :to="paths.home()" label="Not now" color="neutral" variant="ghost" block />
      </template>
      <template #footer>
        <p class="wrap-anywhere">Signed in as {{ user?.email ?? user?.displayName ?? 'a user with no address' }}</p>
        <UButton v-if="client?.signOut" label="Use another account" variant="link" :disabled="isInert" @click="run(signInAgain)" />
      </template>
    </GatehouseCard>
    <GatehouseCard v-else-if="data" icon="i-lucide-mail-x" title="This invitation cannot be opened" :description="data.problem">
      <UButton v-if="user?.id" :to="paths.home()" label="Go to your workspace" block />
      <UButton v-else-if="client?.signOut" label="Use another account" block :disabled="isInert" @click="run(signInAgain)" />
    </GatehouseCard>
  </GatehouseCentered>
</template>
