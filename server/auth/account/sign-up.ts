import { ADMISSION_METHODS, notInvitedError } from '../../../shared/account'
import type { AdmissionStore } from '../../../shared/account'
import { err } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import type { AuthWorkspaceStore } from '../../../shared/store'
import { createSharedLimit } from '../http/shared-limit'
import { attemptCode } from '../links/attempts'
import { useSettings } from '../settings/runtime'
import { useWorkspaceStore } from '../stores/selected'
import { hashToken } from '../tokens/secret-token'

const signUps = createSharedLimit(inEnglish('limit.signUps'), { signUpsByCode: { max: 5, windowMs: 7 * 24 * 60 * 60 * 1000 } })

/** Any word but `open` closes the site, though the server starts with no other than `invited`. */
export function isByInvitation(): boolean {
  return (useSettings().NUXT_AUTH_SIGN_UP?.toLowerCase() ?? 'open') !== 'open'
}

/** A store that is older than the setting would ignore it, and give every stranger a user. */
export function asAdmittingStore(store: AuthWorkspaceStore): Required<AdmissionStore> {
  const missing = ADMISSION_METHODS.find(method => !store[method])
  if (missing) throw err('ERR_SETTINGS', `NUXT_AUTH_SIGN_UP=invited needs the method ${missing}, which the selected store does not have.`)
  return store as Required<AdmissionStore>
}

interface SignUpClaim {
  email: string
  code?: string
  clientAddress?: string
}

/** For a provider that makes accounts itself. On a closed site it runs `signUp` only for the holder of a link. */
export async function guardSignUp<Result>(claim: SignUpClaim, signUp: () => Promise<Result>): Promise<Result> {
  const { takeBack } = await admitSignUp(claim)
  return signUp().catch(async (error: unknown) => {
    await takeBack()
    throw error
  })
}

/** Throws unless this claim may have an account. Call `takeBack` if none is made after all. */
export async function admitSignUp({ email, code, clientAddress }: SignUpClaim): Promise<{ takeBack: () => Promise<void> }> {
  if (!isByInvitation()) return { takeBack: async () => {} }
  if (!code) throw notInvitedError()
  const store = asAdmittingStore(await useWorkspaceStore())
  const codeHash = hashToken(code)
  await attemptCode(`address ${clientAddress}`, () => store.checkSignUpCode({ email, codeHash, nowMs: Date.now() }))

  // A link is used up only when it is accepted, and must not make any number of accounts until then.
  const keys = { signUpsByCode: codeHash }
  await signUps.spend(keys)
  return { takeBack: () => signUps.refund(keys) }
}
