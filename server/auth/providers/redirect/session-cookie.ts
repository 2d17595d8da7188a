import type { H3Event } from 'h3'
import { authError } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'
import { reportError } from '../../../../shared/report'
import type { Cookies } from './cookies'
import type { Grant } from './issuer'
import type { Seal } from './seal'

export interface RedirectSession {
  /** Public, and the same across refreshes. */
  id: string
  /** Counts refreshes. */
  generation: number
  /** No refresh moves it. */
  endsAtMs: number
  grant: Grant
}

export interface SessionCookie {
  read: (event: H3Event) => Promise<RedirectSession | null>
  write: (event: H3Event, session: RedirectSession) => Promise<void>
  clear: (event: H3Event) => Promise<void>
}

const NAME = 'session'
/** Browsers silently drop a cookie of more than 4096 bytes, name and attributes included. */
const MAX_VALUE_LENGTH = 3900

/** `formerCookies` have the names of the first release. A session there moves at its next write. */
export function createSessionCookie(cookies: Cookies, seal: Seal<RedirectSession>, formerCookies?: Cookies): SessionCookie {
  /** Sheds what a session can best do without: the sign-out hint, then the refresh token. */
  async function sealToFit(session: RedirectSession): Promise<string> {
    function sealWith(changes: Partial<Grant>): Promise<string> {
      return seal.close({ ...session, grant: { ...session.grant, ...changes } }, session.endsAtMs)
    }

    for (const changes of [{}, { signOutHint: undefined }]) {
      const sealed = await sealWith(changes)
      if (sealed.length <= MAX_VALUE_LENGTH) return sealed
    }
    const sealed = await sealWith({ signOutHint: undefined, refreshToken: undefined })
    if (sealed.length > MAX_VALUE_LENGTH) throw authError('provider', inEnglish('outage.largeProfile'))
    reportError(authError('provider', 'The refresh token is too large for a cookie, so this session ends with its access token.'))
    return sealed
  }

  async function readFrom(event: H3Event, source?: Cookies): Promise<RedirectSession | null> {
    const sealed = source?.get(event, NAME)
    return sealed ? seal.open(sealed) : null
  }

  /** Left there, it would sign the browser in again. One that does not open is another app's, and stays. */
  async function removeFormer(event: H3Event): Promise<void> {
    if (await readFrom(event, formerCookies)) formerCookies?.remove(event, NAME)
  }

  return {
    read: async event => await readFrom(event, cookies) ?? readFrom(event, formerCookies),
    async write(event, session) {
      cookies.set(event, NAME, await sealToFit(session), session.endsAtMs)
      await removeFormer(event)
    },
    async clear(event) {
      cookies.remove(event, NAME)
      await removeFormer(event)
    },
  }
}
