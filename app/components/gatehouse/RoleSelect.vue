<script setup lang="ts">
import { computed } from 'vue'
import { findHeldRole, heldRoleCovers } from '../../../shared/access/own-roles'
import type { HeldRole, OwnRole } from '../../../shared/access/own-roles'
import type { Role } from '../../../shared/access/roles'
import { useInertLook } from '../../session/inert-look'
import { listAllRoles, useGivableRoles, withCapital } from '../../session/role-choices'
import type { RoleItem } from '../../session/role-choices'
import { useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'
import { useAppConfig } from '#imports'

const role = defineModel<Role>({ required: true })
const props = withDefaults(defineProps<{ ownRoles?: OwnRole[], held?: Role, heldName?: string }>(), {
  ownRoles: () => [],
  held: undefined,
  heldName: undefined,
})
const t = useText()
const isInert = useIsInert()
const look = useInertLook('select', { trailing: true })
const { icons } = useAppConfig().ui
const givable = useGivableRoles(() => props.ownRoles)
const define = (name: Role): HeldRole => findHeldRole(name, props.ownRoles)
// A role that gives a member nothing new needs no right to hand it out.
const addsNothing = (name: Role): boolean => props.held !== undefined && heldRoleCovers(define(props.held), define(name))
const roles = computed(() => listAllRoles(props.ownRoles).filter(name => givable.value.includes(name) || addsNothing(name)))
const items = computed(() => [...new Set([...roles.value, role.value])].map(toItem))

function labelOf(name: Role): string {
  const heldName = name === props.held ? props.heldName : undefined
  return define(name).ownRole?.name ?? heldName ?? withCapital(t.role(name))
}

function toItem(name: Role): RoleItem<Role> {
  return { value: name, label: labelOf(name), disabled: !roles.value.includes(name) }
}
</script>

<template>
  <button v-if="isInert" type="button" role="combobox" aria-expanded="false" disabled :class="look.base!({ class: 'max-w-48 min-w-28' })">
    <span :class="look.value!()">{{ labelOf(role) }}</span>
    <span :class="look.trailing!()"><UIcon :name="icons.chevronDown" :class="look.trailingIcon!()" /></span>
  </button>
  <USelect v-else v-model="role" :items="items" class="max-w-48 min-w-28" :ui="{ content: 'min-w-fit max-w-72' }" />
</template>
