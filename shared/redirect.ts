const PLACEHOLDER_ORIGIN = 'http://site.invalid'

/** In a link made outside the router, which knows nothing of how the app's paths name a locale. */
export const LOCALE_PARAMETER = 'lang'

/** `target` if it is a path on this site, else `fallback`. It is parsed as a browser would: `/\host` and `/.//host` leave. */
export function safeRedirectPath(target: unknown, fallback: string): string {
  if (typeof target !== 'string' || !target.startsWith('/')) return fallback
  try {
    const { origin, pathname, search, hash } = new URL(target, PLACEHOLDER_ORIGIN)
    return origin === PLACEHOLDER_ORIGIN && !pathname.startsWith('//') ? pathname + search + hash : fallback
  }
  catch {
    return fallback
  }
}
