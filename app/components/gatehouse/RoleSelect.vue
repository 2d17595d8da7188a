<script setup lang="ts">
import { computed } from 'vue'
import { listRoles, roleCovers } from '../../../shared/access/roles'
import type { Role } from '../../../shared/access/roles'
import { useText } from '../../session/use-text'
import { useGivableRoles } from '../../session/workspace-api'

const role = defineModel<Role>({ required: true })
const props = defineProps<{ held?: Role, heldName?: string }>()
const t = useText()
const givable = useGivableRoles()
// A role that gives a member nothing new needs no right to hand it out.
const roles = computed(() => listRoles().filter(name => givable.value.includes(name) || (props.held && roleCovers(props.held, name))))
const items = computed(() => [...new Set([...roles.value, role.value])].map(value => ({
  value,
  label: ((value === props.held && props.heldName) || t.role(value)).replace(/^./u, initial => initial.toUpperCase()),
  disabled: !roles.value.includes(value),
})))
</script>

<template>
  <USelect v-model="role" :items="items" class="min-w-28" />
</template>
