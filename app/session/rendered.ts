// What the server's render left in this page. It is apart from the store, which an isolated page may load late or never.
import type { NuxtApp } from 'nuxt/app'
import { TAB_COOKIES } from '../../shared/tab'
import type { AccessState } from './access-store'

export const ACCESS_STATE_KEY = 'gatehouse:access'

const keysByApp = new WeakMap<object, string[]>()

/** The keys of the data that came with the page, as they were at the first call. */
export function listRenderedKeys(app: NuxtApp): string[] {
  const { data, _errors: errors } = app.payload
  if (!keysByApp.has(app)) keysByApp.set(app, [...Object.keys(data), ...Object.keys(errors).filter(key => errors[key])])
  return keysByApp.get(app)!
}

export function peekAccessState(app: NuxtApp): AccessState | undefined {
  return app.payload.state[`$s${ACCESS_STATE_KEY}`]
}

/** A cached page does not say who is reading it. */
export function wasSignedIn(): boolean {
  try {
    return document.cookie.includes(TAB_COOKIES) || TAB_COOKIES in sessionStorage
  }
  catch {
    return false // storage is denied
  }
}
