// What the server's render left in this page. It is apart from the store, which an isolated page may load late or never.
import type { NuxtApp } from 'nuxt/app'
import type { AccessSnapshot } from '../../shared/access/decision'
import { TAB_COOKIES } from '../../shared/tab'

export type AccessState = AccessSnapshot & {
  /** False on a cached or prerendered page until the browser has asked. */
  isLoaded: boolean
  /** The workspace in this tab's URL. */
  namedWorkspaceId?: string
}

export const ACCESS_STATE_KEY = 'gatehouse:access'
/** Data under keys with this prefix follows the session by itself. */
export const OWN_DATA_PREFIX = 'gatehouse:'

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
