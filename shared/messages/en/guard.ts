import { sayFrom } from '../format'

/** The few sentences that the page guard and `<Can>` need. Every page of an app loads these, so keep them few. */
export const guardMessages = {
  'denial.signIn': 'Sign in to continue.',
  'denial.unknownPermission': '"{permission}" is not a known permission.',
  'denial.workspace': 'This belongs to another workspace.',
  'denial.scope': 'The scopes of this API key do not include {permission}.',
  'denial.policy': 'The policy "{policy}" does not allow {permission}.',
  'denial.capability': 'This needs {permission}, which an administrator of this site can grant.',
  'denial.role': 'Your role in this workspace ({role}) does not allow {permission}.',
  'denial.ownRole': 'Your role in this workspace does not allow {permission}.',
  'denial.record': 'Neither your role nor a share gives you {permission} here.',
  'denial.unchecked': 'Access could not be checked yet.',
  'denial.erased': 'This account has been erased.',
  'denial.notInvited': 'This site is by invitation only. Open the invitation link that you were sent, or ask a member for one.',
  'denial.signInIsOff': 'This page needs a sign-in, which is turned off on this site.',
} as const

/** As `inEnglish`, for code that must not bring the rest of the catalogue with it. */
export const sayGuard = sayFrom(guardMessages)
