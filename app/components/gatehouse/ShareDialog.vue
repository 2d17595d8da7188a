<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue'
import { permissionsOfShare } from '../../../shared/access/kinds'
import type { RecordKind, RecordRole } from '../../../shared/access/kinds'
import { nameOf } from '../../../shared/people'
import type { Candidate, Share } from '../../../shared/sharing'
import { useGatehouseShares } from '../../composables/useGatehouseShares'
import { useSession } from '../../composables/useSession'
import { withCapital } from '../../session/role-choices'
import type { RoleItem } from '../../session/role-choices'
import { useAction } from '../../session/use-action'
import { loadText } from '../../session/use-text'
import { useSeat } from '../../session/workspace-api'
import type { Confirmation } from './Confirm.vue'

// The default keeps Vue from reading a `restricted` that is left out as false.
const props = withDefaults(
  defineProps<{ kind: RecordKind, id: string | number, title: string, restricted?: boolean }>(),
  { restricted: undefined },
)
const emit = defineEmits<{ close: [], changed: [] }>()
const t = await loadText()
const shares = useGatehouseShares(() => ({ kind: props.kind, id: props.id }))
const { list, givableRoles, takeoverRoles, obstacle } = shares
const { userId: ownId } = useSession()
const { run, isPending, error, remedy } = useAction()
const candidate = shallowRef<Candidate>()
const chosenRole = ref<string>()
const confirmation = shallowRef<Confirmation>()

const bySize = (roles: string[]): string[] =>
  [...roles].sort((a, b) => permissionsOfShare(props.kind, a).length - permissionsOfShare(props.kind, b).length)
const isGivable = (role?: string): boolean => givableRoles.value.includes(role as RecordRole)
/** Until one is chosen, the role that gives least. */
const newRole = computed(() => isGivable(chosenRole.value) ? chosenRole.value : bySize(givableRoles.value)[0])
const takeoverRole = computed(() => bySize(takeoverRoles.value).at(-1))
const description = computed(() => {
  if (props.restricted === undefined) return t('shares.description')
  return t(props.restricted ? 'shares.restricted' : 'shares.open')
})
const nameOfGrantee = ({ user, group }: Share): string => user ? nameOf(user, t) : group!.name

useSeat(() => emit('close'))
watch(() => props.restricted, list.refresh)
watch(() => [props.kind, props.id], () => candidate.value = confirmation.value = error.value = undefined)

function listRoleItems(held?: string): RoleItem[] {
  const roles = new Set<string>([...givableRoles.value, ...held === undefined ? [] : [held]])
  return [...roles].map(role => ({ value: role, label: withCapital(t.role(role)), disabled: !isGivable(role) }))
}

/** With no role, it ends the share. */
async function save(grantee: Candidate, role?: string): Promise<void> {
  await (role === undefined ? shares.unshare(grantee) : shares.share(grantee, role as RecordRole))
  emit('changed')
}

function change(grantee: Candidate, role?: string): void {
  const action = async (): Promise<void> => {
    await save(grantee, role)
    if (candidate.value === grantee) candidate.value = undefined
  }
  const isOwn = grantee.userId === ownId.value && list.items.some(({ userId }) => userId === ownId.value)
  if (!isOwn) return void run(action)
  confirmation.value = {
    title: role === undefined ? t('shares.giveUpQuestion') : t('members.ownRoleQuestion', { role: t.role(role) }),
    description: t('members.ownRoleEffects'),
    confirmLabel: t(role === undefined ? 'shares.giveUp' : 'members.ownRoleConfirm'),
    action,
  }
}

function takeOver(role: string): Promise<boolean> {
  return run(() => save({ userId: ownId.value! }, role))
}
</script>

<template>
  <GatehouseScope>
    <GatehouseModal
      :title="t('shares.title', { title })" :description="description"
      :ui="{ title: 'wrap-anywhere pe-8' }" @close="emit('close')"
    >
      <div class="space-y-4">
        <GatehouseScope v-if="$slots.default" foreign>
          <div><slot /></div>
        </GatehouseScope>

        <div v-if="takeoverRole" class="flex flex-wrap items-center gap-3 rounded-md bg-elevated p-3 text-sm">
          <p class="min-w-0 flex-1 basis-56">{{ t('shares.takeoverDescription', { role: t.role(takeoverRole) }) }}</p>
          <UButton :label="t('shares.takeOver')" color="neutral" variant="outline" :aria-busy="isPending" @click="takeOver(takeoverRole)" />
        </div>
        <p v-else-if="obstacle" class="text-sm text-muted">{{ t.translate(obstacle) }}</p>

        <form v-if="newRole" method="post" class="flex flex-wrap gap-2" @submit.prevent="candidate && change(candidate, newRole)">
          <GatehousePicker v-model="candidate" :label="t('shares.add')" :search="shares.search" class="min-w-0 flex-1 basis-52" />
          <USelect
            :model-value="newRole" :items="listRoleItems()" :aria-label="t('common.role')"
            class="min-w-28" @update:model-value="chosenRole = $event"
          />
          <UButton type="submit" :label="t('shares.share')" :disabled="!candidate" :aria-busy="isPending" />
        </form>
        <GatehouseStatus :error="error" :remedy="remedy" />

        <GatehouseList
          v-slot="{ item: share }" :list="list" :key-of="share => share.userId ?? share.groupId!"
          :label="t('shares.list')" :empty="t('shares.empty')"
        >
          <GatehousePerson v-if="share.user" :person="share.user" />
          <GatehouseGroupName v-else :name="share.group!.name">
            <p class="text-muted">{{ t('picker.group') }}</p>
          </GatehouseGroupName>
          <div class="flex items-center gap-1">
            <USelect
              v-if="newRole && shares.canUnshare(share)" :model-value="share.role" :items="listRoleItems(share.role)" class="min-w-28"
              :aria-label="t('members.roleOf', { name: nameOfGrantee(share) })" @update:model-value="change(share, $event)"
            />
            <UBadge v-else :label="t.role(share.role)" color="neutral" variant="outline" class="capitalize" />
            <UButton
              v-if="shares.canUnshare(share)" icon="i-lucide-x" color="neutral" variant="ghost"
              :aria-label="t('shares.unshare', { name: nameOfGrantee(share) })" :aria-busy="isPending" @click="change(share)"
            />
          </div>
        </GatehouseList>
        <GatehouseConfirm v-if="confirmation" v-bind="confirmation" @close="confirmation = undefined" />
      </div>
    </GatehouseModal>
  </GatehouseScope>
</template>
