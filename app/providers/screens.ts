import { defineAsyncComponent, h } from 'vue'
import type { FunctionalComponent } from 'vue'
import type { AuthScreens } from './auth-client'
import { hasLocal, hasOidc, hasWorkos } from '#gatehouse/kept-providers'

function localScreens(): AuthScreens[string] {
  return {
    SignIn: defineAsyncComponent(() => import('./local/SignIn.vue')),
    SignUp: defineAsyncComponent(() => import('./local/SignUp.vue')),
    ConfirmSignIn: defineAsyncComponent(() => import('./local/ConfirmSignIn.vue')),
    Notice: defineAsyncComponent(() => import('./local/Notice.vue')),
  }
}

function redirectScreens(): AuthScreens[string] {
  const SignIn = defineAsyncComponent(() => import('./redirect/RedirectCard.vue'))
  const SignUp: FunctionalComponent<{ returnTo: string }> = ({ returnTo }) => h(SignIn, { returnTo, isSignUp: true })
  SignUp.props = ['returnTo']
  return { SignIn, SignUp, ConfirmSignIn: defineAsyncComponent(() => import('./redirect/ConfirmSignIn.vue')) }
}

// The conditions are constants, so the bundler drops the screens of a provider that is left out.
const screens: AuthScreens = {
  local: hasLocal ? localScreens() : undefined,
  oidc: hasOidc ? redirectScreens() : undefined,
  workos: hasWorkos ? redirectScreens() : undefined,
}

export default screens
