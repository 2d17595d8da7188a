import { z } from 'zod'
import { clerkSettings } from '../../server/auth/providers/clerk/settings'
import type { SettingsSchema } from '../../server/auth/settings/parse'
import type { RawSettings } from '../../server/auth/settings/raw'
import { convexSettings } from '../../server/auth/stores/convex/settings'
import { DEFAULT_PROVIDER } from './selection'

/** A setting that the operator left out, its value, and a sentence that tells them. */
export interface Choice {
  name: string
  value: string
  note: string
}

const EMBEDDED_PARTS: (Choice & { insteadOf: SettingsSchema })[] = [
  {
    name: 'NUXT_AUTH_PROVIDER',
    value: 'local',
    insteadOf: clerkSettings,
    note: 'Provider: local (email and password), as no Clerk key is set.',
  },
  {
    name: 'NUXT_AUTH_STORE',
    value: 'sqlite',
    insteadOf: convexSettings,
    note: 'Store: sqlite, as no Convex key is set.',
  },
]

/**
 * The embedded parts that stand in for hosted ones. One key is enough to keep a hosted part, so that a half-done
 * set-up stops the server instead of opening sign-up on an empty database.
 */
export function chooseEmbedded(settings: RawSettings): Choice[] {
  if (settings.NODE_ENV?.toLowerCase() === 'production') return []
  return EMBEDDED_PARTS.filter(({ name, insteadOf }) => [name, ...settingNames(insteadOf)].every(key => settings[key] === undefined))
}

/** All that a build knows of the provider: every other one can be chosen at run time. */
export function buildsProviderIn(settings: RawSettings): boolean {
  return (settings.NUXT_AUTH_PROVIDER ?? DEFAULT_PROVIDER).toLowerCase() === 'clerk'
}

function settingNames({ schema, aliases = {} }: SettingsSchema): string[] {
  return [...Object.keys(z.toJSONSchema(schema as z.ZodType, { io: 'input' }).properties ?? {}), ...Object.values(aliases)]
}
