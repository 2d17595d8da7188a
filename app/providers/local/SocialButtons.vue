<script setup lang="ts">
import { computed, ref } from 'vue'
import { useGatehouseSocialSignIn } from '../../composables/useGatehouseSocialSignIn'
import { useAction, useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'
import { signUpCodeIn } from './sign-up-code'

const props = defineProps<{
  returnTo?: string
  comeBackTo?: string
  /** The ids of the providers to show, if not all. */
  only?: string[]
  /** No other way in follows these. */
  isAlone?: boolean
}>()
const t = useText()
const isInert = useIsInert()
const { run, isPending, error } = useAction()
const chosenId = ref<string>()
const { providers, failure, signIn } = await useGatehouseSocialSignIn()
const shown = computed(() => providers.value.filter(({ id }) => props.only?.includes(id) ?? true))
const whyFailed = computed(() => failure.value && t(`social.${failure.value.reason}`, { provider: failure.value.provider.label }))

async function continueWith(providerId: string): Promise<void> {
  chosenId.value = providerId
  await signIn(providerId, { returnTo: props.returnTo, comeBackTo: props.comeBackTo, code: signUpCodeIn(props.returnTo) })
}
</script>

<template>
  <div v-if="shown.length > 0" class="space-y-3">
    <GatehouseStatus :error="error ?? whyFailed" />
    <UButton
      v-for="{ id, label } in shown"
      :key="id"
      :label="t('social.continue', { provider: label })"
      :loading="isPending && chosenId === id"
      :disabled="isInert"
      color="neutral"
      variant="outline"
      block
      @click="run(() => continueWith(id))"
    />
    <USeparator v-if="!isAlone" :label="t('social.or')" class="pt-2" decorative />
  </div>
</template>
