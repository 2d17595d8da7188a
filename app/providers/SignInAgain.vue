<script setup lang="ts">
import type { Remedy } from '../../shared/access/decision'
import { keepReturnPathDuring } from '../session/kept-return-path'
import { useGatehousePaths } from '../session/page-paths'
import { useAction, useIsInert } from '../session/use-action'
import { useText } from '../session/use-text'
import { useAuthClient } from './auth-client'
import { useRouter } from '#imports'

const props = defineProps<{ need: Remedy, returnTo: string }>()
const emit = defineEmits<{ done: [] }>()
const t = useText()
const paths = useGatehousePaths()
const router = useRouter()
const client = useAuthClient()
const canSignInHere = Boolean(client?.signOut && client.SignIn)
const place = canSignInHere ? 'here' : 'elsewhere'
const { run, isPending, error } = useAction()
const isInert = useIsInert()

/** It comes back to this page, which sees whether the new sign-in has helped. */
async function signInAgain(): Promise<void> {
  const query = { need: props.need, redirect_url: props.returnTo, returned: 1 }
  const { fullPath: redirect } = router.resolve({ path: paths.page('/confirm-sign-in'), query })
  const { href } = router.resolve({ path: paths.page('/sign-in'), query: { redirect } })
  await keepReturnPathDuring(redirect, () => client?.signOut?.())
  location.assign(href)
}
</script>

<template>
  <GatehouseCard icon="i-lucide-key-round" :title="t(`confirmSignIn.${need}`)" :description="t(`confirmSignIn.${place}.${need}`)">
    <GatehouseStatus :error="error" />
    <div class="space-y-2">
      <slot />
      <UButton
        v-if="canSignInHere" :label="t('confirmSignIn.signOutAndIn')" block
        :loading="isPending" :disabled="isInert" @click="run(signInAgain)"
      />
      <UButton v-else :label="t('confirmSignIn.doneElsewhere')" block :disabled="isInert" @click="emit('done')" />
    </div>
  </GatehouseCard>
</template>
