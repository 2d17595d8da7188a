<script setup lang="ts">
import { computed } from 'vue'
import { addressOf, nameOf } from '../../../shared/people'
import type { UserLabel, UserStatus } from '../../../shared/people'
import { useSession } from '../../composables/useSession'
import { useText } from '../../session/use-text'

const props = defineProps<{ person: UserLabel & { status?: UserStatus }, to?: string }>()
const t = useText()
const { userId } = useSession()
// Cutting off a long address would cut off its mark.
const nameClass = computed(() => nameOf(props.person, t) === addressOf(props.person, t) ? 'min-w-0 wrap-anywhere' : 'truncate')
</script>

<template>
  <div class="flex min-w-0 flex-1 basis-44 items-center gap-3">
    <GatehouseAvatar :name="nameOf(person, t)" />
    <div class="min-w-0 text-sm">
      <p class="flex items-center gap-2 font-medium text-highlighted">
        <NuxtLink v-if="to" :to="to" :class="nameClass" class="hover:underline"><bdi>{{ nameOf(person, t) }}</bdi></NuxtLink>
        <bdi v-else :class="nameClass">{{ nameOf(person, t) }}</bdi>
        <UBadge v-if="person.userId === userId" :label="t('person.you')" color="neutral" variant="subtle" size="sm" class="shrink-0" />
        <UBadge
          v-if="person.status && person.status !== 'active'" :label="t(`person.${person.status}`)"
          color="error" variant="subtle" size="sm" class="shrink-0 capitalize"
        />
      </p>
      <p v-if="person.email && nameOf(person, t) !== addressOf(person, t)" class="flex gap-1 text-muted">
        <bdi class="truncate">{{ person.email }}</bdi>
        <span v-if="person.emailVerified === false" class="shrink-0">{{ ' ' }}{{ t('person.unverifiedMark') }}</span>
      </p>
    </div>
  </div>
</template>
