/** An app with Nuxt UI has defined the colours for the whole page. */
export function usePalette(): void {}
