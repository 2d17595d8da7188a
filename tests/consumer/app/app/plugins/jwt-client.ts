// Under `jwt` the token is the app's own, and so is signing out.
export default defineNuxtPlugin(() => {
  registerAuthClient({ id: 'jwt', signOut: async () => void (document.cookie = 'token=; path=/; max-age=0') })
})
