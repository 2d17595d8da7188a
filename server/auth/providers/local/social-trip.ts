// Where someone was going when they left for a social provider. Better Auth's own cookie is what ties the answer to the browser.
import { deleteCookie, getCookie, setCookie } from 'h3'
import type { H3Event } from 'h3'
import { withQuery } from 'ufo'
import { z } from 'zod'
import { isLocale } from '../../../../shared/messages/locale'
import { safeRedirectPath } from '../../../../shared/redirect'
import { socialForms } from '../../../../shared/social-sign-in'
import { useAllowedOrigins, useSite } from '../../settings/runtime'
import { linkToPage } from '../../settings/site'
import { fullNameOf } from './cookies'
import { callbackUrlOf } from './social-providers'

/** Longer than Better Auth's ten minutes, so that someone who comes back too late can try again from where they were. */
const TRIP_LIFE_SECONDS = 60 * 60
/** Both must fit in one cookie. */
const MAX_TARGET_LENGTH = 1000

const tripSchema = socialForms.signIn.omit({ provider: true }).extend({ locale: z.string().refine(isLocale).optional() })

export type Trip = z.output<typeof tripSchema>

function cookieFor(providerId: string): { name: string, options: Parameters<typeof setCookie>[3] } {
  const site = useSite()
  const secure = site.origin.startsWith('https:')
  const path = new URL(callbackUrlOf(site, providerId)).pathname
  return { name: fullNameOf(site, 'trip'), options: { path, secure, httpOnly: true, sameSite: 'lax' } }
}

export function keepTrip(event: H3Event, providerId: string, trip: Trip): void {
  const { name, options } = cookieFor(providerId)
  const value = Buffer.from(JSON.stringify(withSafeTargets(trip))).toString('base64url')
  setCookie(event, name, value, { ...options, maxAge: TRIP_LIFE_SECONDS })
}

/** The cookie is not signed, since it holds only what its browser asked for. So it is checked as that request was. */
export function takeTrip(event: H3Event, providerId: string): Trip {
  const { name, options } = cookieFor(providerId)
  const value = getCookie(event, name) ?? ''
  deleteCookie(event, name, options)
  try {
    const json = Buffer.from(value, 'base64url').toString()
    return withSafeTargets(tripSchema.parse(JSON.parse(json)))
  }
  catch {
    return {}
  }
}

function withSafeTargets({ callbackURL, errorCallbackURL, code, locale }: Trip): Trip {
  return { callbackURL: toSafeTarget(callbackURL), errorCallbackURL: toSafeTarget(errorCallbackURL), code, locale }
}

/** A path of this app, or a URL on a front end that is trusted as its pages are. */
function toSafeTarget(target = ''): string | undefined {
  const url = URL.parse(target)
  const ownOrigins = [useSite().origin, ...useAllowedOrigins()]
  const isOwnOrigin = url !== null && /^https?:$/.test(url.protocol) && ownOrigins.includes(url.origin)
  const safe = isOwnOrigin ? toPathIfOwn(url.href) : safeRedirectPath(target, '')
  return safe && safe.length <= MAX_TARGET_LENGTH ? safe : undefined
}

/** Our sign-in page, which may have to ask for a code on the way, leads on to paths only. */
function toPathIfOwn(href: string): string {
  const { url } = useSite()
  return href.startsWith(`${url}/`) ? safeRedirectPath(href.slice(url.length), href) : href
}

function toUrl(target: string): string {
  return target.startsWith('/') ? useSite().url + target : target
}

export function destinationOf({ callbackURL }: Trip): string {
  return toUrl(callbackURL ?? useSite().homePath)
}

/** The page that the trip began on, which has something more to say or ask. */
export function startingPageOf({ errorCallbackURL, callbackURL, locale }: Trip, query: Record<string, string>): string {
  if (errorCallbackURL) return withQuery(toUrl(errorCallbackURL), query)
  return withQuery(linkToPage(useSite(), '/sign-in', locale), { redirect: callbackURL, ...query })
}
