<script setup lang="ts">
import { reactive, ref } from 'vue'
import { factorForms } from '../../../shared/factors'
import type { Factors, Passkey } from '../../../shared/factors'
import type { UseGatehouseFactors } from '../../composables/useGatehouseFactors'
import { useAction } from '../../session/use-action'
import { useText } from '../../session/use-text'
import type { WithRecentSignIn } from './recent-sign-in'

const props = defineProps<{
  factors: Factors
  actions: UseGatehouseFactors
  canAdd: boolean
  mayOpenDialog: () => Promise<boolean>
  withRecentSignIn: WithRecentSignIn
}>()
const emit = defineEmits<{ added: [] }>()
const t = useText()
const { run, isPending, error } = useAction()
const dialog = ref<'rename' | 'remove'>()
const chosen = reactive({ id: '', name: '' })

const nameOf = (passkey: Passkey): string => passkey.name ?? t('passkeys.unnamed')

async function add(): Promise<void> {
  const passkey = await props.withRecentSignIn(() => props.actions.addPasskey())
  if (passkey.verifiesUser) emit('added')
}

async function open(kind: 'rename' | 'remove', passkey: Passkey): Promise<void> {
  if (!await props.mayOpenDialog()) return
  Object.assign(chosen, { id: passkey.id, name: nameOf(passkey) })
  dialog.value = kind
}

async function rename(form: typeof chosen): Promise<void> {
  await props.withRecentSignIn(() => props.actions.renamePasskey(form))
  dialog.value = undefined
}

function remove(): Promise<void> {
  return props.withRecentSignIn(() => props.actions.removePasskey({ id: chosen.id }))
}
</script>

<template>
  <div class="space-y-3">
    <div class="flex flex-wrap items-center justify-between gap-3">
      <div class="min-w-0 flex-1 basis-48 text-sm">
        <h3 class="font-medium text-highlighted">
          {{ t('passkeys.title') }}
        </h3>
        <p class="wrap-anywhere text-muted">
          {{ actions.whyNoPasskeys.value ? t.translate(actions.whyNoPasskeys.value) : t('passkeys.description') }}
        </p>
      </div>
      <UButton
        :label="t('passkeys.add')"
        :loading="isPending"
        :disabled="!canAdd || factors.needsSecondFactor || Boolean(actions.whyNoPasskeys.value)"
        color="neutral"
        variant="outline"
        @click="run(add)"
      />
    </div>
    <GatehouseStatus :error="error" />
    <ul v-if="factors.passkeys.length > 0" :aria-label="t('passkeys.title')" class="divide-y divide-default rounded-md ring ring-default">
      <li v-for="passkey in factors.passkeys" :key="passkey.id" class="flex flex-wrap items-center gap-x-3 gap-y-1 p-3 text-sm">
        <div class="min-w-0 flex-1 basis-40 wrap-anywhere">
          <bdi class="font-medium text-highlighted">{{ nameOf(passkey) }}</bdi>
          <p class="text-muted">
            <GatehouseText of="passkeys.addedOn">
              <template #date><GatehouseTime :at="passkey.createdAt" /></template>
            </GatehouseText>
          </p>
          <p v-if="!passkey.verifiesUser" class="text-muted">
            {{ t('passkeys.noSecondFactor') }}
          </p>
        </div>
        <div v-if="!factors.needsSecondFactor" class="flex gap-1">
          <UButton
            :label="t('passkeys.rename')"
            :aria-label="t('passkeys.renameNamed', { name: nameOf(passkey) })"
            color="neutral"
            variant="ghost"
            @click="open('rename', passkey)"
          />
          <UButton
            :label="t('passkeys.remove')"
            :aria-label="t('passkeys.removeNamed', { name: nameOf(passkey) })"
            color="error"
            variant="ghost"
            @click="open('remove', passkey)"
          />
        </div>
      </li>
    </ul>

    <GatehouseModal
      v-if="dialog === 'rename'"
      :title="t('passkeys.renameTitle')"
      :description="t('passkeys.renameDescription')"
      @close="dialog = undefined"
    >
      <GatehouseForm
        :schema="factorForms.renamePasskey"
        :state="chosen"
        :action="rename"
        :submit-label="t('common.save')"
        @cancel="dialog = undefined"
      >
        <UFormField :label="t('common.name')" name="name">
          <UInput v-model="chosen.name" dir="auto" autocomplete="off" autofocus class="w-full" />
        </UFormField>
      </GatehouseForm>
    </GatehouseModal>
    <GatehouseConfirm
      v-else-if="dialog === 'remove'"
      :title="t('passkeys.removeQuestion', { name: chosen.name })"
      :description="t('passkeys.removeEffects')"
      :confirm-label="t('passkeys.remove')"
      :action="remove"
      @close="dialog = undefined"
    />
  </div>
</template>
