// Stand-ins for the `useGatehouse…` composables: every list is empty and denied, and every change is refused.
import { ref } from 'vue'
import type { UseGatehouseApiKeys } from '../../../../../app/composables/useGatehouseApiKeys'
import type { UseGatehouseAuditLog } from '../../../../../app/composables/useGatehouseAuditLog'
import type { UseGatehouseFactors } from '../../../../../app/composables/useGatehouseFactors'
import type { UseGatehouseFactorSignIn } from '../../../../../app/composables/useGatehouseFactorSignIn'
import type { UseGatehouseGroupMembers, UseGatehouseGroups } from '../../../../../app/composables/useGatehouseGroups'
import type { UseGatehouseInvitationLink, UseGatehouseInvitations } from '../../../../../app/composables/useGatehouseInvitations'
import type { UseGatehouseLocalAccount } from '../../../../../app/composables/useGatehouseLocalAccount'
import type { UseGatehouseLocalAddress } from '../../../../../app/composables/useGatehouseLocalAddress'
import type { UseGatehouseLocalSessions } from '../../../../../app/composables/useGatehouseLocalSessions'
import type { UseGatehouseMembers } from '../../../../../app/composables/useGatehouseMembers'
import type { UseGatehouseRoles } from '../../../../../app/composables/useGatehouseRoles'
import type { UseGatehouseShares } from '../../../../../app/composables/useGatehouseShares'
import type { UseGatehouseSocialConnections, UseGatehouseSocialSignIn } from '../../../../../app/composables/useGatehouseSocialSignIn'
import type { PagedList } from '../../../../../app/session/use-paged-list'
import type { Wording } from '../../../../../shared/messages/wording'
import { doNothing, fixed, NO_ACCOUNTS, refuse } from '../no-accounts'

const list: PagedList<never> = {
  items: [],
  isLoading: false,
  error: undefined,
  denial: NO_ACCOUNTS,
  hasPrevious: false,
  hasNext: false,
  previous: doNothing,
  next: doNothing,
  refresh: doNothing,
}

export function useGatehouseMembers(): UseGatehouseMembers {
  const changes = { changeRole: refuse, remove: refuse, transferTo: refuse }
  return { list, canManage: fixed(false), canRemove: fixed(false), givableRoles: fixed([]), ownRoles: fixed([]), ...changes }
}

export function useGatehouseInvitations(): UseGatehouseInvitations {
  return { list, canInvite: fixed(false), givableRoles: fixed([]), ownRoles: fixed([]), invite: refuse, resend: refuse, revoke: refuse }
}

export function useGatehouseInvitationLink(): UseGatehouseInvitationLink {
  return { preview: refuse, accept: refuse }
}

export function useGatehouseGroups(): UseGatehouseGroups {
  return { list, canManage: fixed(false), canRemove: fixed(false), create: refuse, rename: refuse, remove: refuse }
}

export function useGatehouseGroupMembers(_group: unknown): UseGatehouseGroupMembers {
  return { list, search: refuse, add: refuse, remove: refuse }
}

export function useGatehouseRoles(): UseGatehouseRoles {
  const changes = { create: refuse, change: refuse, remove: refuse }
  return { list, canManage: fixed(false), givablePermissions: fixed([]), canChange: () => false, ...changes }
}

export function useGatehouseShares(_record: unknown): UseGatehouseShares {
  const offer = { givableRoles: fixed([]), takeoverRoles: fixed([]), obstacle: fixed(undefined), canUnshare: () => false }
  return { list, ...offer, search: refuse, share: refuse, unshare: refuse, takeOver: refuse }
}

export function useGatehouseApiKeys(): UseGatehouseApiKeys {
  return { list, seesAll: fixed(false), remedy: fixed(undefined), givableScopes: fixed([]), create: refuse, revoke: refuse }
}

export function useGatehouseAuditLog(_options?: { site?: boolean }): UseGatehouseAuditLog {
  return { list, filter: ref({}), csvUrl: fixed(''), listPeople: () => Promise.resolve([]), describe: () => '' }
}

export function useGatehouseFactors(): UseGatehouseFactors {
  const passkeys = { whyNoPasskeys: fixed(NO_ACCOUNTS), addPasskey: refuse, renamePasskey: refuse, removePasskey: refuse }
  const app = { setUpApp: refuse, confirmApp: refuse, replaceRecoveryCodes: refuse, turnOffApp: refuse }
  return { factors: fixed(null), error: fixed(undefined), refresh: doNothing, ...passkeys, ...app }
}

export function useGatehouseFactorSignIn(): UseGatehouseFactorSignIn {
  return { signInWithPasskey: refuse, autofillPasskey: () => Promise.resolve(null), submitCode: refuse, submitRecoveryCode: refuse }
}

export function useGatehouseLocalAccount(): UseGatehouseLocalAccount {
  const passwords = { requestPasswordReset: refuse, checkResetLink: refuse, resetPassword: refuse, changePassword: refuse }
  return { signIn: refuse, signUp: refuse, rename: refuse, resendVerification: refuse, verifyEmail: refuse, ...passwords }
}

export function useGatehouseLocalAddress(): UseGatehouseLocalAddress {
  return { findPending: refuse, request: refuse, cancel: refuse, confirm: refuse }
}

export function useGatehouseLocalSessions(): UseGatehouseLocalSessions {
  return { list, end: refuse, endOthers: refuse }
}

export function useGatehouseSocialSignIn(): Promise<UseGatehouseSocialSignIn> {
  return Promise.resolve({ providers: fixed([]), failure: fixed(undefined), signIn: refuse, connect: refuse })
}

export function useGatehouseSocialConnections(): Promise<UseGatehouseSocialConnections> {
  const changes = { refresh: doNothing, disconnect: refuse, setPassword: refuse }
  return Promise.resolve({ connections: fixed([]), hasPassword: fixed(undefined), error: fixed(undefined), ...changes })
}

/** A static build holds no catalogue, so a key stands for its text. */
export function useGatehouseText(): Promise<Wording> {
  const same = (text?: string | null): string => text ?? ''
  const say = (key: string, ..._values: unknown[]): string => key
  return Promise.resolve(Object.assign(say, { find: () => undefined, role: same, permission: same, translate: same }))
}
