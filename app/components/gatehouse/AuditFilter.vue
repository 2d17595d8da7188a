<script setup lang="ts">
import { computed, onMounted, reactive, ref, watch } from 'vue'
import { AUDIT_ACTIONS } from '../../../shared/audit'
import type { AuditEntry } from '../../../shared/audit'
import { addressOf, nameOf } from '../../../shared/people'
import type { UserLabel } from '../../../shared/people'
import { useIsInert } from '../../session/use-action'
import { useText } from '../../session/use-text'

/** `listPeople` gives more people to choose from than those whom the log has shown so far. */
const props = defineProps<{ entries: AuditEntry[], listPeople: () => Promise<UserLabel[]> }>()
const emit = defineEmits<{ change: [query: Record<string, string>] }>()
const t = useText()

const NO_CHOICE = { actorId: '', action: '', firstDay: '', lastDay: '' }
const chosen = reactive({ ...NO_CHOICE })
const isInert = useIsInert()
const people = reactive(new Map<string, UserLabel>())
const actions = reactive(new Set<string>(AUDIT_ACTIONS))
const typedActorIds = ref<string[]>([])

const actorItems = computed(() => [
  ...[...people.values()].map(user => ({ value: user.userId, label: nameOf(user, t), description: addressOf(user, t) ?? user.userId })),
  ...typedActorIds.value.map(id => ({ value: id, label: id, description: t('audit.typedActor') })),
])
const actorLabel = computed(() => actorItems.value.find(({ value }) => value === chosen.actorId)?.label ?? t('audit.anyone'))

function addPerson(user: UserLabel | null): void {
  if (user && !people.has(user.userId)) people.set(user.userId, user)
}

function chooseTypedActor(id: string): void {
  chosen.actorId = id.trim()
  if (chosen.actorId) typedActorIds.value.push(chosen.actorId)
}

function chooseTypedAction(action: string): void {
  chosen.action = action.trim()
  if (chosen.action) actions.add(chosen.action)
}

/** Days are the reader's own, in their time zone. A year that is still being typed is no bound yet. */
function startOfDay(day: string, daysLater = 0): string {
  if (!/^[1-8]\d{3}-/.test(day)) return ''
  const start = new Date(`${day}T00:00`)
  start.setDate(start.getDate() + daysLater)
  return start.toISOString()
}

watch(() => props.entries, (entries) => {
  for (const { actor, action } of entries) {
    addPerson(actor.user)
    actions.add(action)
  }
}, { immediate: true })

watch(chosen, ({ actorId, action, firstDay, lastDay }) => {
  const query = { actorId, action, from: startOfDay(firstDay), before: startOfDay(lastDay, 1) }
  emit('change', Object.fromEntries(Object.entries(query).filter(([, value]) => value)))
})

onMounted(async () => {
  // Without this list, the log's own people and typed ids remain.
  const listed = await props.listPeople().catch(() => [])
  listed.forEach(addPerson)
})
</script>

<template>
  <div role="search" :aria-label="t('audit.filter')" class="flex flex-wrap items-end gap-3">
    <UFormField :label="t('audit.actor')" class="min-w-0 flex-1 basis-40">
      <USelectMenu
        v-model="chosen.actorId" :items="actorItems" value-key="value" :filter-fields="['label', 'description', 'value']"
        create-item :aria-label="t('audit.chosenActor', { name: actorLabel })" :placeholder="t('audit.anyone')"
        :search-input="{ placeholder: t('audit.actorSearch') }" :disabled="isInert" class="w-full" @create="chooseTypedActor"
      >
        <template #create-item-label="{ item }">{{ t('common.create', { text: item }) }}</template>
      </USelectMenu>
    </UFormField>
    <UFormField :label="t('audit.action')" class="min-w-0 flex-1 basis-40">
      <USelectMenu
        v-model="chosen.action" :items="[...actions].sort()" create-item
        :aria-label="t('audit.chosenAction', { action: chosen.action || t('audit.anyAction') })"
        :placeholder="t('audit.anyAction')" :search-input="{ placeholder: t('common.search') }"
        :disabled="isInert" class="w-full" @create="chooseTypedAction"
      >
        <template #create-item-label="{ item }">{{ t('common.create', { text: item }) }}</template>
      </USelectMenu>
    </UFormField>
    <UFormField :label="t('audit.from')" class="max-sm:min-w-0 max-sm:flex-1 max-sm:basis-32">
      <UInput v-model="chosen.firstDay" type="date" :max="chosen.lastDay" :disabled="isInert" class="w-full" />
    </UFormField>
    <UFormField :label="t('audit.to')" class="max-sm:min-w-0 max-sm:flex-1 max-sm:basis-32">
      <UInput v-model="chosen.lastDay" type="date" :min="chosen.firstDay" :disabled="isInert" class="w-full" />
    </UFormField>
    <UButton
      :label="t('audit.clear')" color="neutral" variant="ghost" :disabled="!Object.values(chosen).some(Boolean)"
      @click="void Object.assign(chosen, NO_CHOICE)"
    />
  </div>
</template>
