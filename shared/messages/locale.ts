/** How a request names its language. `Accept-Language` is never read: a browser's setting must not change an app's language. */
export const LOCALE_HEADER = 'x-gatehouse-locale'

/** It is copied into links, so nothing else may pass for one. */
export function isLocale(text: unknown): text is string {
  return typeof text === 'string' && /^[a-z]{2,3}(?:[-_][a-z\d]{2,8}){0,3}$/i.test(text)
}

/** Those of `codes` that serve `locale`, best first: `de-AT`, then `de`, then English. */
export function listFallbacks(locale: string | undefined, codes: string[]): string[] {
  const parts = locale?.toLowerCase().split(/[-_]/) ?? []
  const wanted = [...parts.map((_part, dropped) => parts.slice(0, parts.length - dropped).join('-')), 'en']
  return [...new Set(wanted.flatMap(name => codes.filter(code => code.toLowerCase() === name)))]
}
