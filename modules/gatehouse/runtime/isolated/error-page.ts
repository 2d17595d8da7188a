import type { NuxtError } from 'nuxt/app'
import { defineAsyncComponent, h } from 'vue'
import type { FunctionalComponent } from 'vue'
import AppsErrorPage from '#gatehouse/apps-error-page'

const OurErrorPage = defineAsyncComponent(() => import('../../../../app/error.vue'))

/** We explain our own refusals. Every other error gets the page that it would without us. */
const ErrorPage: FunctionalComponent<{ error: NuxtError<{ fromGatehouse?: boolean }> }> = ({ error }) =>
  h(error.data?.fromGatehouse ? OurErrorPage : AppsErrorPage, { error })
ErrorPage.props = ['error']

export default ErrorPage
