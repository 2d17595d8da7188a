<script setup lang="ts">
import { computed } from 'vue'
import { inEnglish } from '../../../shared/messages/english'
import { useGatehouseFactors } from '../../composables/useGatehouseFactors'
import { useGatehousePaths } from '../../session/page-paths'
import { useAction } from '../../session/use-action'
import { useText } from '../../session/use-text'
import { useVisitor } from '../../session/visitor'
import AuthenticatorApp from './AuthenticatorApp.vue'
import { refusalInBrowser } from './client'
import Passkeys from './Passkeys.vue'
import { useRecentSignIn } from './recent-sign-in'
import { useRoute } from '#imports'

/** `added`: the session has a new second factor, and the person has seen all that they must. */
const emit = defineEmits<{ added: [] }>()
const t = useText()
const paths = useGatehousePaths()
const route = useRoute()
const user = useVisitor()
const actions = useGatehouseFactors()
const { factors, error, refresh } = actions
const withRecentSignIn = useRecentSignIn('factors')
const opening = useAction()

const canAdd = computed(() => Boolean(user.value?.emailVerified))
const confirmPage = computed(() => {
  return { path: paths.page('/confirm-sign-in'), query: { need: 'two-factor', redirect_url: `${route.fullPath.split('#')[0]}#factors` } }
})

/** Asked before a dialog opens, so that nobody fills one in only to be sent to sign in again. */
function mayOpenDialog(): Promise<boolean> {
  return opening.run(() => withRecentSignIn(async () => {
    if (factors.value?.needsRecentSignIn) throw refusalInBrowser('ERR_RECENT_SIGN_IN', inEnglish('error.needsRecentSignIn'))
  }))
}
</script>

<template>
  <GatehouseSection id="factors" :title="t('factors.title')" :description="t('factors.description')">
    <div v-if="error" class="space-y-2">
      <GatehouseStatus :error="error" />
      <UButton :label="t('common.tryAgain')" color="neutral" variant="outline" @click="refresh" />
    </div>
    <USkeleton v-else-if="!factors" :aria-label="t('common.loading')" class="h-32" />
    <template v-if="factors">
      <UAlert
        v-if="factors.needsSecondFactor"
        :title="t('error.factorNeedsFactor')"
        :actions="paths.has('/confirm-sign-in') ? [{ label: t('factors.confirm'), to: confirmPage }] : []"
        icon="i-lucide-lock"
        color="neutral"
        variant="subtle"
      />
      <UAlert v-else-if="!canAdd" :title="t('error.factorNeedsVerifiedAddress')" icon="i-lucide-info" color="neutral" variant="subtle" />
      <GatehouseStatus :error="opening.error.value" />
      <Passkeys :factors :actions :can-add :may-open-dialog :with-recent-sign-in @added="emit('added')" />
      <USeparator />
      <AuthenticatorApp :factors :actions :can-add :may-open-dialog :with-recent-sign-in @added="emit('added')" />
    </template>
  </GatehouseSection>
</template>
