<script setup lang="ts">
import { computed } from 'vue'
import { findHeldRole, heldRoleCovers } from '../../../shared/access/own-roles'
import type { HeldRole, OwnRole } from '../../../shared/access/own-roles'
import type { Role } from '../../../shared/access/roles'
import { listAllRoles, useGivableRoles, withCapital } from '../../session/role-choices'
import type { RoleItem } from '../../session/role-choices'
import { useText } from '../../session/use-text'

const role = defineModel<Role>({ required: true })
const props = withDefaults(defineProps<{ ownRoles?: OwnRole[], held?: Role, heldName?: string }>(), {
  ownRoles: () => [],
  held: undefined,
  heldName: undefined,
})
const t = useText()
const givable = useGivableRoles(() => props.ownRoles)
const define = (name: Role): HeldRole => findHeldRole(name, props.ownRoles)
// A role that gives a member nothing new needs no right to hand it out.
const addsNothing = (name: Role): boolean => props.held !== undefined && heldRoleCovers(define(props.held), define(name))
const roles = computed(() => listAllRoles(props.ownRoles).filter(name => givable.value.includes(name) || addsNothing(name)))
const items = computed(() => [...new Set([...roles.value, role.value])].map((value): RoleItem<Role> => ({
  value,
  label: define(value).ownRole?.name ?? ((value === props.held && props.heldName) || withCapital(t.role(value))),
  disabled: !roles.value.includes(value),
})))
</script>

<template>
  <USelect v-model="role" :items="items" class="max-w-48 min-w-28" :ui="{ content: 'min-w-fit max-w-72' }" />
</template>
