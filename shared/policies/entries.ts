import { err } from '../errors'
import { inEnglish } from '../messages/english'
import type { PolicyOption } from './define'

export const MAX_POLICY_ENTRIES = 200
export const MAX_ENTRY_LENGTH = 255

/** A policy as the settings page shows it. */
export interface PolicyState {
  id: string
  title: string
  description: string | null
  /** The deployment applies it, whatever the workspace chooses. */
  isEnforced: boolean
  isOptional: boolean
  enabled: boolean
  entries: readonly string[]
  entriesField: { label: string, example: string } | null
}

export function splitEntries(text: string): string[] {
  return text.split(/[\n,;]/).map(entry => entry.trim()).filter(Boolean)
}

export function parseEntries({ entries: field }: PolicyOption, typed: readonly string[]): string[] {
  if (!field) return []
  // An empty allowlist would refuse everyone.
  if (typed.length === 0) throw err('ERR_INVALID_INPUT', inEnglish('input.noEntries', { example: field.example }))
  return [...new Set(typed.map((entry) => {
    const { data } = field.schema.safeParse(entry.trim())
    if (data === undefined) throw err('ERR_INVALID_INPUT', inEnglish('input.badEntry', { entry, example: field.example }))
    return data
  }))]
}
