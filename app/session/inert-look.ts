// A fast path. Until a page is hydrated its controls are disabled, so the server draws them as plain elements in the theme's
// classes. Nuxt UI's own are trees of 5 to 30 components each, with which the members page takes 1.5 times as long.
import { tv } from '@nuxt/ui/utils/tv'
import buttonTheme from '#build/ui/button'
import selectTheme from '#build/ui/select'
import { useAppConfig } from '#imports'

const THEMES = { button: buttonTheme, select: selectTheme }

type Control = keyof typeof THEMES
type Variants = Record<string, string | boolean | undefined>
/** Gives the classes of one part of a control, merged with some more. */
type Look = Record<string, (more?: { class?: unknown }) => string>

/** Few: the variants come from our templates, never from data. */
const looks = new Map<string, Look>()

export function useInertLook(control: Control, variants: Variants): Look {
  const key = control + JSON.stringify(variants)
  if (!looks.has(key)) {
    const ofApp = (useAppConfig().ui as Partial<Record<Control, object>>)[control]
    const theme = tv({ extend: THEMES[control], ...ofApp } as object) as unknown as (variants: Variants) => Look
    looks.set(key, theme(variants))
  }
  return looks.get(key)!
}
