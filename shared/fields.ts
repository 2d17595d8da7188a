// The rules for what people type and the store keeps. The store applies them too, so they use no zod: Convex evaluates
// all that its functions import on each call. `input.ts` makes a schema of each, for routes and forms.
import { listCapabilities, listRoles, listWorkspacePermissions } from './access/roles'
import type { Capability, Role, WorkspacePermission } from './access/roles'
import { isValidEmail, normalizeEmail } from './email'
import { err } from './errors'
import { inEnglish } from './messages/english'

export const MAX_NAME_LENGTH = 100

function refuse(message: string): never {
  throw err('ERR_INVALID_INPUT', message)
}

/** One trimmed line of text, counted in code points so that every script gets the same room. */
export function parseName(field: string, typed: unknown): string {
  if (typeof typed !== 'string') refuse(inEnglish('input.required', { field }))
  const name = typed.trim()
  if (!/[^\p{Z}\p{Cc}\p{Default_Ignorable_Code_Point}]/u.test(name)) refuse(inEnglish('input.empty', { field }))
  if ([...name].length > MAX_NAME_LENGTH) refuse(inEnglish('input.tooLong', { field, max: MAX_NAME_LENGTH }))
  if (/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/u.test(name)) refuse(inEnglish('input.controlCharacters', { field }))
  return name
}

export const parseWorkspaceName = (typed: unknown): string => parseName(inEnglish('field.workspaceName'), typed)
export const parseKeyName = (typed: unknown): string => parseName(inEnglish('field.keyName'), typed)

export function parseEmail(typed: unknown): string {
  const email = typeof typed === 'string' ? normalizeEmail(typed) : ''
  return isValidEmail(email) ? email : refuse(inEnglish('input.invalidEmail'))
}

function parseChoice<Name extends string>(field: string, names: Name[], typed: unknown): Name {
  return names.find(name => name === typed) ?? refuse(inEnglish('input.notAChoice', { field, choices: names.join(', ') }))
}

// The lists are read on each call: the app's declaration is installed after this file has loaded.
export const parseRole = (typed: unknown): Role => parseChoice(inEnglish('field.role'), listRoles(), typed)
export const parseCapability = (typed: unknown): Capability => parseChoice(inEnglish('field.capability'), listCapabilities(), typed)
export const parsePermission = (typed: unknown): WorkspacePermission => parseChoice(inEnglish('field.permission'), listWorkspacePermissions(), typed)

export const NO_SCOPES_MESSAGE = inEnglish('input.noScopes')

export function parseScopes(typed: unknown): WorkspacePermission[] {
  if (!Array.isArray(typed) || typed.length === 0) refuse(NO_SCOPES_MESSAGE)
  return [...new Set(typed.map(parsePermission))]
}
