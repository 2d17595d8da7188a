<script setup lang="ts">
// Nobody is signed out for this: a new sign-in replaces the session, and one that is given up leaves it.
import type { Remedy } from '../../../shared/access/decision'
import type { Factors as AccountFactors } from '../../../shared/factors'
import { useGatehouseSocialConnections, useGatehouseSocialSignIn } from '../../composables/useGatehouseSocialSignIn'
import { useText } from '../../session/use-text'
import { useVisitor } from '../../session/visitor'
import Factors from './Factors.vue'
import Notice from './Notice.vue'
import type { SignInAgain } from './recent-sign-in'
import SignIn from './SignIn.vue'
import { useAsyncData, useRequestFetch } from '#imports'

const props = defineProps<{ need: Remedy, returnTo: string }>()
const emit = defineEmits<{ done: [] }>()
const t = useText()
const user = useVisitor()
const requestFetch = useRequestFetch()
const [{ data }, { providers }, { connections }] = await Promise.all([
  useAsyncData(`factors-for-${props.need}`, () => requestFetch<AccountFactors>('/api/auth/local/factors')),
  useGatehouseSocialSignIn(),
  useGatehouseSocialConnections(),
])

// Read once, since a new app must not take the page away before its recovery codes are shown.
const factors = data.value
const hasSecondFactor = Boolean(factors?.authenticatorApp || factors?.passkeys.some(({ verifiesUser }) => verifiesUser))
const mustAddFactor = props.need === 'two-factor' && factors !== undefined && !hasSecondFactor
const again: SignInAgain = { email: user.value?.email ?? '', ...listHelpfulWays() }

function listHelpfulWays(): Omit<SignInAgain, 'email'> {
  const offeredIds = providers.value.map(({ id }) => id)
  if (!factors) return { hasPassword: true, hasPasskey: true, providerIds: offeredIds }

  // Without an app, no second step follows a password or a provider.
  if (props.need === 'two-factor' && !factors.authenticatorApp) return { hasPassword: false, hasPasskey: true, providerIds: [] }

  const hasPasskey = factors.passkeys.length > 0
  const providerIds = offeredIds.filter(id => connections.value.some(({ providerId }) => providerId === id))
  // The password's form has the link to a reset, which is all that is left to someone whose provider is no longer offered.
  const hasNoOtherWay = !hasPasskey && providerIds.length === 0
  return { hasPassword: factors.hasPassword || hasNoOtherWay, hasPasskey, providerIds }
}
</script>

<template>
  <GatehouseScope v-if="mustAddFactor">
    <div class="w-full max-w-xl space-y-5">
      <header class="space-y-1 text-center">
        <h1 class="text-xl font-semibold text-highlighted">
          {{ t('confirmSignIn.two-factor') }}
        </h1>
        <p class="text-sm text-muted">
          {{ t('confirmSignIn.addFactor') }}
        </p>
      </header>
      <Notice v-if="!user?.emailVerified" class="rounded-lg border" />
      <Factors class="bg-default" @added="emit('done')" />
    </div>
  </GatehouseScope>
  <SignIn v-else :again="again" :return-to="returnTo" @done="emit('done')" />
</template>
