<script setup lang="ts">
import { computed } from 'vue'
import type { VNode } from 'vue'
import { explainDenial } from '../../shared/access/explain-denial'
import type { AccessDecision, Resource } from '../../shared/access/decision'
import type { Permission } from '../../shared/access/roles'
import { useDecision } from '../composables/useCan'
import '../session/declared-access'

const props = defineProps<{ permission: Permission, resource?: Resource }>()
defineSlots<{
  default?: () => VNode[]
  denied?: (props: { decision: AccessDecision, message: string }) => VNode[]
}>()

const decision = useDecision(() => props.permission, () => props.resource)
const message = computed(() => explainDenial(decision.value))
</script>

<template>
  <slot v-if="decision.allowed" />
  <slot v-else name="denied" :decision="decision" :message="message" />
</template>
