import { defineAsyncComponent } from 'vue'
import type { AuthScreens } from '../auth-client'

const screens: AuthScreens = {
  clerk: {
    SignIn: defineAsyncComponent(() => import('./ClerkSignIn.vue')),
    SignUp: defineAsyncComponent(() => import('./ClerkSignUp.vue')),
    ConfirmSignIn: defineAsyncComponent(() => import('./ClerkConfirmSignIn.vue')),
    UserMenu: defineAsyncComponent(() => import('./ClerkUserMenu.vue')),
  },
}

export default screens
