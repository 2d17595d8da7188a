<script setup lang="ts">
import { computed } from 'vue'
import type { InvitationPreview } from '../../../shared/team'
import { useGatehouseInvitationLink } from '../../composables/useGatehouseInvitations'
import { useAuthClient } from '../../providers/auth-client'
import { keepReturnPathDuring } from '../../session/kept-return-path'
import { usePageTitle } from '../../session/page-context'
import { useGatehousePaths, usePageSettings } from '../../session/page-paths'
import { describeFailure } from '../../session/request-error'
import { useAction, useIsInert } from '../../session/use-action'
import { loadText } from '../../session/use-text'
import { useVisitor } from '../../session/visitor'
import { useWorkspaceMoves } from '../../session/workspace-moves'
import { useAsyncData, useRoute, useRouter } from '#imports'

definePageMeta({ auth: true, admitsNewcomers: true })
const t = await loadText()
usePageTitle(() => t('join.pageTitle'))

const paths = useGatehousePaths()
const { afterJoining } = useWorkspaceMoves()
const { home } = usePageSettings()
const route = useRoute()
const router = useRouter()
const link = useGatehouseInvitationLink()
const client = useAuthClient()
const user = useVisitor()
const { run, isPending, error } = useAction()
const isInert = useIsInert()
const token = String(route.params.token)

// Opening the link only reads: mail scanners and link previews open links too.
const { data } = await useAsyncData(`invitation:${token}`, (): Promise<{ offer?: InvitationPreview, problem?: string }> =>
  link.preview(token)
    .then(offer => ({ offer }), failure => ({ problem: describeFailure(failure).message })),
{ watch: [() => user.value?.id, () => user.value?.emailVerified, () => t('error.unverifiedAddress')] })
const offer = computed(() => data.value?.offer)
// A provider with a notice can send the verification mail. Any other may have no way to verify an address at all.
const cannotVerifyHere = computed(() => offer.value?.obstacle === t('error.unverifiedAddress') && !client?.Notice)

async function accept(): Promise<void> {
  const { id } = await link.accept(token)
  await afterJoining(id)
}

const openWorkspace = computed(() => {
  const id = offer.value?.workspace.id ?? ''
  return home ? { onClick: () => afterJoining(id) } : { to: paths.page(`/w/${id}`) }
})

async function signInAgain(): Promise<void> {
  const { href } = router.resolve({ path: paths.page('/sign-in'), query: { redirect: route.fullPath } })
  await keepReturnPathDuring(route.fullPath, () => client?.signOut?.())
  location.assign(href)
}
</script>

<template>
  <GatehouseCentered>
    <GatehouseCard
      v-if="offer" icon="i-lucide-mail-open" :title="t('join.title', { workspace: offer.workspace.name })"
      :description="t('join.description', { sender: offer.invitedBy ?? t('person.someone'), role: offer.roleName ?? t.role(offer.role) })"
    >
      <template v-if="offer.isMember">
        <GatehouseStatus :success="t('join.isMember')" />
        <UButton v-bind="openWorkspace" :label="t('common.openWorkspace')" block />
      </template>
      <template v-else-if="cannotVerifyHere">
        <GatehouseStatus :error="error ?? t('join.unconfirmed')" />
        <ul class="list-disc space-y-2 ps-5 text-sm wrap-anywhere">
          <li>{{ t('join.askForLink', { sender: offer.invitedBy ?? t('join.theSender') }) }}</li>
          <li>{{ t('join.verifyThere') }}</li>
          <li>{{ t('join.tellAdministrator') }}</li>
        </ul>
        <UButton
          v-if="client?.signOut" :label="t('join.signInAgain')" block
          :loading="isPending" :disabled="isInert" @click="run(signInAgain)"
        />
        <UButton :to="paths.home()" :label="t('common.notNow')" color="neutral" variant="ghost" block />
      </template>
      <template v-else>
        <GatehouseStatus :error="offer.obstacle ?? error" />
        <component :is="client.Notice" v-if="offer.obstacle && client?.Notice" class="rounded-md border" />
        <UButton :label="t('join.accept')" block :loading="isPending" :disabled="isInert || Boolean(offer.obstacle)" @click="run(accept)" />
        <UButton :to="paths.home()" :label="t('common.notNow')" color="neutral" variant="ghost" block />
      </template>
      <template #footer>
        <p class="wrap-anywhere">{{ t('common.signedInAs', { name: user?.email ?? user?.displayName ?? t('join.noAddress') }) }}</p>
        <UButton v-if="client?.signOut" :label="t('join.otherAccount')" variant="link" :disabled="isInert" @click="run(signInAgain)" />
      </template>
    </GatehouseCard>
    <GatehouseCard v-else-if="data" icon="i-lucide-mail-x" :title="t('join.failed')" :description="t.translate(data.problem ?? '')">
      <UButton v-if="user?.id" :to="paths.home()" :label="t('common.goToWorkspace')" block />
      <UButton v-else-if="client?.signOut" :label="t('join.otherAccount')" block :disabled="isInert" @click="run(signInAgain)" />
    </GatehouseCard>
  </GatehouseCentered>
</template>
