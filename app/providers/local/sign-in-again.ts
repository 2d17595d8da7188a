/** Someone who is signed in and is asked to do it again, with the ways in that would help. */
export interface SignInAgain {
  email: string
  hasPassword: boolean
  hasPasskey: boolean
  providerIds: string[]
}
