<script setup lang="ts">
import { withQuery } from 'ufo'
import { computed, reactive } from 'vue'
import { localForms, MIN_PASSWORD_LENGTH } from '../../../shared/local-account'
import { useGatehouseLocalAccount } from '../../composables/useGatehouseLocalAccount'
import { useGatehousePaths } from '../../session/page-paths'
import { useText } from '../../session/use-text'
import { EMAIL_INPUT } from './client'
import { signUpCodeIn } from './sign-up-code'
import SocialButtons from './SocialButtons.vue'
import { useRoute } from '#imports'

const props = defineProps<{ returnTo: string }>()
const t = useText()
const paths = useGatehousePaths()
const route = useRoute()
const { signUp } = useGatehouseLocalAccount()
const state = reactive({ name: '', email: '', password: '' })

const code = signUpCodeIn(props.returnTo)
// That page can also ask for a code, and is the next step for someone whose address is taken.
const signInPage = withQuery(paths.page('/sign-in'), { redirect: props.returnTo })
const signInLink = computed(() => ({ path: paths.page('/sign-in'), query: route.query }))

function submit(form: typeof state): Promise<void> {
  return signUp({ ...form, code }, props.returnTo)
}
</script>

<template>
  <GatehouseCard :title="t('signUp.title')" :description="code ? t('signUp.withLink') : t('signUp.description')">
    <SocialButtons :return-to="returnTo" :come-back-to="signInPage" />
    <GatehouseForm :schema="localForms.signUp" :state="state" :action="submit" :submit-label="t('signUp.submit')" block>
      <UFormField :label="t('common.name')" name="name">
        <UInput v-model="state.name" dir="auto" autocomplete="name" class="w-full" />
      </UFormField>
      <UFormField :label="t('common.email')" name="email">
        <UInput v-model="state.email" v-bind="EMAIL_INPUT" class="w-full" />
      </UFormField>
      <UFormField :label="t('signIn.password')" name="password" :help="t('signUp.passwordHelp', { min: MIN_PASSWORD_LENGTH })">
        <UInput v-model="state.password" type="password" autocomplete="new-password" class="w-full" />
      </UFormField>
    </GatehouseForm>
    <template #footer>
      {{ t('signUp.hasAccount') }}
      <ULink :to="signInLink" class="font-medium text-primary underline">{{ t('signIn.action') }}</ULink>
    </template>
  </GatehouseCard>
</template>
