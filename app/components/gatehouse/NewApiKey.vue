<script setup lang="ts">
import { computed, reactive, ref } from 'vue'
import type { WorkspacePermission } from '../../../shared/access/roles'
import { MAX_KEY_LIFE_DAYS } from '../../../shared/api-keys'
import { apiKeyForm } from '../../../shared/input'
import type { UseGatehouseApiKeys } from '../../composables/useGatehouseApiKeys'
import { useText } from '../../session/use-text'
import { useRouter } from '#imports'

const props = defineProps<{ scopes: WorkspacePermission[], create: UseGatehouseApiKeys['create'] }>()
const emit = defineEmits<{ close: [] }>()

const t = useText()
const router = useRouter()
const lives = computed(() => [
  ...[30, 90].map(count => ({ label: t('keys.lifeInDays', { count }), value: String(count) })),
  { label: t('keys.otherLife'), value: 'other' },
  { label: t('keys.endlessLife'), value: 'never' },
])
const scopeItems = computed(() => props.scopes.map(value => ({ value, label: t.permission(value), description: value })))
const life = ref('90')
const otherDays = ref(7)
const state = reactive({
  name: '',
  scopes: props.scopes.slice(0, 1),
  expiresInDays: computed(() => life.value === 'never' ? null : Number(life.value === 'other' ? otherDays.value : life.value)),
})
const key = ref<string>()
const curlLine = computed(() => `curl -H "X-API-Key: ${key.value}" ${location.origin}${router.options.history.base}/api/auth/session`)

async function submit(form: Parameters<typeof props.create>[0]): Promise<void> {
  key.value = (await props.create(form)).key
}
</script>

<template>
  <GatehouseModal
    :dismissible="!key" :title="key ? t('keys.copyTitle') : t('keys.newTitle')"
    :description="key ? t('keys.copyDescription') : t('keys.newDescription')" @close="emit('close')"
  >
    <div v-if="key" class="space-y-4">
      <GatehouseCopyField :value="key" :label="t('keys.key')" />
      <p class="text-sm text-muted">{{ t('keys.tryIt') }}</p>
      <GatehouseCopyField :value="curlLine" :label="t('keys.command')" />
      <UButton :label="t('common.done')" block @click="emit('close')" />
    </div>
    <GatehouseForm v-else :schema="apiKeyForm" :state="state" :action="submit" :submit-label="t('keys.create')" @cancel="emit('close')">
      <UFormField :label="t('common.name')" name="name">
        <UInput v-model="state.name" dir="auto" autocomplete="off" autofocus class="w-full" />
      </UFormField>
      <UFormField name="scopes">
        <UCheckboxGroup v-model="state.scopes" :legend="t('keys.scopes')" :items="scopeItems" />
      </UFormField>
      <URadioGroup
        v-model="life" :legend="t('keys.life')" orientation="horizontal" :items="lives" :ui="{ fieldset: 'flex-wrap gap-x-4' }"
      />
      <UFormField v-if="life === 'other'" :label="t('keys.days')" name="expiresInDays">
        <UInput v-model.number="otherDays" type="number" min="1" :max="MAX_KEY_LIFE_DAYS" class="w-28" />
      </UFormField>
    </GatehouseForm>
  </GatehouseModal>
</template>
