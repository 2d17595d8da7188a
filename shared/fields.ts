// The rules for what people type and the store keeps. The store applies them too, so they use no zod: Convex evaluates
// all that its functions import on each call. `input.ts` makes a schema of each, for routes and forms.
import { findKind, listKinds } from './access/kinds'
import type { Kind } from './access/kinds'
import { isOwnRoleId } from './access/own-roles'
import { listCapabilities, listRoles, listWorkspacePermissions } from './access/roles'
import type { Capability, Role, WorkspacePermission } from './access/roles'
import { withoutDirectionControls } from './direction'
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

// People pick these by name, and a direction control could make one read as another.
export const parseGroupName = (typed: unknown): string => withoutDirectionControls(parseName(inEnglish('field.groupName'), typed)).trim()
export const parseRoleName = (typed: unknown): string => withoutDirectionControls(parseName(inEnglish('field.roleName'), typed)).trim()

/** For each Latin letter, the Cyrillic and Greek ones that look like it or like its capital. */
const LOOKALIKES = {
  a: 'аα', b: 'вβ', c: 'сϲ', d: 'ԁ', e: 'еε', h: 'нһ', i: 'іιıӏl', j: 'ј', k: 'кκ', m: 'м', o: 'оο',
  p: 'рρ', s: 'ѕ', t: 'тτ', v: 'ν', w: 'ԝ', x: 'хχ', y: 'уγ',
}
const LATIN_OF = new Map(Object.entries(LOOKALIKES).flatMap(([latin, others]) => [...others].map(other => [other, latin] as const)))

/** Whether a reader could take one name for the other: case, spacing, unseen characters and common lookalikes aside. */
export function passesFor(name: string, other: string): boolean {
  function outlineOf(text: string): string {
    const seen = text.normalize('NFKC').toLowerCase().replace(/[\s_.:\p{Pd}\p{Default_Ignorable_Code_Point}\u2800]/gu, '')
    return [...seen].map(letter => LATIN_OF.get(letter) ?? letter).join('')
  }
  return outlineOf(name) === outlineOf(other)
}

export function isRecordId(typed: unknown): typed is string {
  return typeof typed === 'string' && /^[^\p{Cc}\p{Cs}]{1,128}$/u.test(typed)
}

export function parseRecordId(typed: unknown): string {
  return isRecordId(typed) ? typed : refuse(inEnglish('error.badRecordId'))
}

export function parseEmail(typed: unknown): string {
  const email = typeof typed === 'string' ? normalizeEmail(typed) : ''
  return isValidEmail(email) ? email : refuse(inEnglish('input.invalidEmail'))
}

function parseChoice<Name extends string>(field: string, names: Name[], typed: unknown): Name {
  return names.find(name => name === typed) ?? refuse(inEnglish('input.notAChoice', { field, choices: names.join(', ') }))
}

// The lists are read on each call: the app's declaration is installed after this file has loaded.
export const parseRole = (typed: unknown): Role => isOwnRoleId(typed) ? typed : parseChoice(inEnglish('field.role'), listRoles(), typed)
export const parseCapability = (typed: unknown): Capability => parseChoice(inEnglish('field.capability'), listCapabilities(), typed)
export const parseRecordRole = (kind: Kind, typed: unknown): string => parseChoice(inEnglish('field.role'), [...kind.roles.keys()], typed)

export function parsePermission(typed: unknown): WorkspacePermission {
  return parseChoice(inEnglish('field.permission'), listWorkspacePermissions(), typed)
}

export function parseKind(typed: unknown): Kind {
  const names = listKinds().map(({ name }) => name)
  return findKind(parseChoice(inEnglish('field.kind'), names, typed))!
}

export function unknownRoleError(): Error {
  return err('ERR_INVALID_INPUT', inEnglish('error.roleGone'))
}

/** In the order of their declaration. None at all makes a guest's role. */
export function parseRolePermissions(typed: unknown): WorkspacePermission[] {
  if (!Array.isArray(typed)) refuse(inEnglish('error.needsPermissions'))
  const chosen = typed.map(parsePermission)
  return listWorkspacePermissions().filter(permission => chosen.includes(permission))
}

export const NO_SCOPES_MESSAGE = inEnglish('input.noScopes')

export function parseScopes(typed: unknown): WorkspacePermission[] {
  if (!Array.isArray(typed) || typed.length === 0) refuse(NO_SCOPES_MESSAGE)
  return [...new Set(typed.map(parsePermission))]
}
