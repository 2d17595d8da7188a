import { z } from 'zod'
import { isValidEmail, normalizeEmail } from './email'
import { idSchema, nameSchema } from './input'
import { inEnglish } from './messages/english'

export const MIN_PASSWORD_LENGTH = 8
export const MAX_PASSWORD_LENGTH = 128

/** A link that changes an address shares its page and its route with one that verifies it. Its token starts so. */
export const ADDRESS_TOKEN_PREFIX = 'change-'

/** `console`: the site sends no mail, and the link is in the server's log. */
export interface Mailed {
  channel: 'console' | 'smtp' | 'novu'
}

export interface PendingAddress {
  email: string
  expiresAt: string
}

/** A session as its own user sees it. */
export interface LocalSession {
  /** No credential: it only names the session. */
  id: string
  isCurrent: boolean
  /** What the browser said of itself at the sign-in. Each part is null unless it is a known one. */
  device: { browser: string | null, system: string | null, kind: 'desktop' | 'mobile' | 'tablet' | null }
  createdAt: string
  /** At most 10 minutes before the real one. */
  lastUsedAt: string
}

const INVALID_EMAIL = inEnglish('input.enterValidEmail')
const typedEmail = z.string({ error: inEnglish('input.enterEmail') })
  .trim()
  .max(254, { error: INVALID_EMAIL, abort: true })
  .overwrite(normalizeEmail)
const newEmail = typedEmail.refine(isValidEmail, INVALID_EMAIL)
/** The first release also let people sign up with more than 64 characters before the @. */
const email = typedEmail.refine(text => isValidEmail(text) || z.regexes.email.test(text), INVALID_EMAIL)
const password = z.string({ error: inEnglish('input.enterPassword') }).min(1, inEnglish('input.enterPassword')).max(1024)
const newPassword = z.string({ error: inEnglish('input.choosePassword') })
  .min(MIN_PASSWORD_LENGTH, inEnglish('input.shortPassword', { min: MIN_PASSWORD_LENGTH }))
  .max(MAX_PASSWORD_LENGTH, inEnglish('input.longPassword', { max: MAX_PASSWORD_LENGTH }))
const token = z.string({ error: inEnglish('input.incompleteLink') }).min(1, inEnglish('input.incompleteLink')).max(2048)
  .regex(/^\P{Cc}*$/u, inEnglish('input.damagedLink'))

/** The `local` provider's forms, checked alike in the browser and on the server. */
export const localForms = {
  signUp: z.object({ name: nameSchema(inEnglish('field.ownName')), email: newEmail, password: newPassword, code: token.optional() }),
  signIn: z.object({ email, password }),
  requestReset: z.object({ email }),
  resetPassword: z.object({ token, newPassword }),
  checkResetLink: z.object({ token }),
  answerEarlierAccount: z.object({ isMine: z.boolean() }),
  verifyEmail: z.object({ token }),
  changeEmail: z.object({ newEmail }),
  findEmailChange: z.object({ token: token.optional() }),
  revokeSession: z.object({ id: idSchema }),
  changePassword: z.object({ currentPassword: password, newPassword }),
  rename: z.object({ name: nameSchema(inEnglish('field.ownName')) }),
}
