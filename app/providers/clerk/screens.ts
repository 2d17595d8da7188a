import { defineAsyncComponent } from 'vue'
import type { AuthScreens } from '../registry'

const screens: AuthScreens = {
  clerk: {
    SignIn: defineAsyncComponent(() => import('./ClerkSignIn.vue')),
    SignUp: defineAsyncComponent(() => import('./ClerkSignUp.vue')),
    ConfirmSignIn: defineAsyncComponent(() => import('./ClerkConfirmSignIn.vue')),
    UserMenu: defineAsyncComponent(() => import('./ClerkUserMenu.vue')),
  },
}

export default screens
