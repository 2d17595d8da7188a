<script setup lang="ts">
import { computed } from 'vue'
import type { Remedy } from '../../../shared/access/decision'
import { useText } from '../../session/use-text'
import { useIssuerFlow } from './issuer-flow'
import { useRoute } from '#imports'

const props = defineProps<{ need: Remedy, returnTo: string }>()
const t = useText()
const route = useRoute()
const { failure, startUrl } = useIssuerFlow(() => ({ redirect: props.returnTo, need: props.need }))
const error = computed(() => {
  if (route.query.error === 'unconfirmed') return t(`confirmSignIn.unconfirmed.${props.need}`)
  return failure.value && t(`issuer.${failure.value}`)
})
</script>

<template>
  <GatehouseCard icon="i-lucide-key-round" :title="t(`confirmSignIn.${need}`)" :description="t(`confirmSignIn.atIssuer.${need}`)">
    <GatehouseStatus :error="error" />
    <UButton :to="startUrl" external :label="t('issuer.signIn')" block />
  </GatehouseCard>
</template>
