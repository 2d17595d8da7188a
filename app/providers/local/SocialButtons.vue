<script setup lang="ts">
import { ref } from 'vue'
import { useGatehouseSocialSignIn } from '../../composables/useGatehouseSocialSignIn'
import { useAction, useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'
import { signUpCodeIn } from './sign-up-code'

const props = defineProps<{ returnTo?: string, comeBackTo?: string }>()
const t = useText()
const isInert = useIsInert()
const { run, isPending, error } = useAction()
const chosenId = ref<string>()
const { providers, failure, signIn } = await useGatehouseSocialSignIn()

async function continueWith(providerId: string): Promise<void> {
  chosenId.value = providerId
  await signIn(providerId, { returnTo: props.returnTo, comeBackTo: props.comeBackTo, code: signUpCodeIn(props.returnTo) })
}
</script>

<template>
  <div v-if="providers.length > 0" class="space-y-3">
    <GatehouseStatus :error="error ?? (failure && t(`social.${failure.reason}`, { provider: failure.provider.label }))" />
    <UButton
      v-for="{ id, label } in providers" :key="id" :label="t('social.continue', { provider: label })" color="neutral" variant="outline" block
      :loading="isPending && chosenId === id" :disabled="isInert" @click="run(() => continueWith(id))"
    />
    <USeparator :label="t('social.or')" class="pt-2" decorative />
  </div>
</template>
