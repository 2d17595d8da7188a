import { err } from '../../../shared/errors'
import type { InputSchema } from '../../../shared/input'
import type { RawSettings } from './raw'

export interface SettingsSchema<Values = unknown> {
  /** Keyed by environment name. A message completes the sentence "NAME …" and never repeats the value. */
  schema: InputSchema<Values>
  /** Another accepted name for a setting, keyed by its main name. */
  aliases?: Readonly<Record<string, string>>
}

export function defineSettings<Values>(schema: InputSchema<Values>, aliases?: Record<string, string>): SettingsSchema<Values> {
  return { schema, aliases }
}

/** One sentence for each setting at fault. */
export function findSettingFaults(definition: SettingsSchema, raw: RawSettings): string[] {
  const result = definition.schema.safeParse(withAliases(definition, raw))
  return (result.error?.issues ?? []).map(({ path, message }) => {
    const name = String(path[0])
    const alias = definition.aliases?.[name]
    return `${name}${alias ? ` (or ${alias})` : ''} ${message}`
  })
}

export function parseSettings<Values>(definition: SettingsSchema<Values>, raw: RawSettings): Values {
  const result = definition.schema.safeParse(withAliases(definition, raw))
  if (!result.success) throw err('ERR_SETTINGS', findSettingFaults(definition, raw).join('\n'))
  return result.data
}

function withAliases({ aliases = {} }: SettingsSchema, raw: RawSettings): RawSettings {
  const aliased = Object.entries(aliases).map(([name, alias]) => [name, raw[name] ?? raw[alias]])
  return { ...raw, ...Object.fromEntries(aliased) }
}
