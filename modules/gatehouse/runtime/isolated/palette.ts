import colors from 'tailwindcss/colors'
import { useAppConfig, useHead } from '#imports'

/** Defines the colours of `ui.colors` in the app config, as Nuxt UI's plugin would for the whole page. */
export default function definePalette(): void {
  const { ui } = useAppConfig() as unknown as { ui: { colors: Record<string, keyof typeof colors> } }
  const variables = Object.entries(ui.colors).flatMap(([role, color]) => [
    ...Object.entries(colors[color] ?? {}).map(([shade, value]) => `--ui-color-${role}-${shade}:${value}`),
    `--ui-${role}:var(--ui-color-${role}-500)`,
  ])
  useHead({ style: [{ key: 'gatehouse-palette', innerHTML: `@layer theme{.gatehouse{${variables.join(';')}}}` }] })
}
