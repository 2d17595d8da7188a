import { withQuery } from 'ufo'
import { LOCALE_PARAMETER } from '../../../shared/redirect'

export interface Site {
  /** The origin and base path, with no trailing slash. Links start with it. */
  url: string
  origin: string
  /** Where this site's own pages are served from: its origin, and on loopback also its other name. */
  origins: string[]
  /** Empty, or like `/app`. */
  basePath: string
  /** `url`, with the prefix of our pages. */
  pagesUrl: string
  /** Where people land after signing in, below `url`. */
  homePath: string
}

/** The app's `gatehouse.pages.prefix` and `gatehouse.home`. */
export interface PagePlaces {
  prefix?: string
  home?: string
}

const OTHER_LOOPBACK_NAME = new Map([['localhost', '127.0.0.1'], ['127.0.0.1', 'localhost']])

/** The site comes from settings alone. A Host header is the caller's to choose. */
export function describeSite(siteUrl: string, baseUrl = '/', { prefix = '', home }: PagePlaces = {}): Site {
  const url = new URL(siteUrl)
  const { origin } = url
  const basePath = baseUrl.replace(/^\/*/, '/').replace(/\/+$/, '')
  url.hostname = OTHER_LOOPBACK_NAME.get(url.hostname) ?? url.hostname
  return {
    url: origin + basePath,
    origin,
    origins: [...new Set([origin, url.origin])],
    basePath,
    pagesUrl: origin + basePath + prefix,
    homePath: home ?? `${prefix}/w`,
  }
}

/** Whether `describeSite` keeps all that `siteUrl` says: it is an origin, alone or with the base path. */
export function isWholeSiteUrl(siteUrl: string, baseUrl?: string): boolean {
  const { origin, url } = describeSite(siteUrl, baseUrl)
  return [`${origin}/`, new URL(url).href].includes(new URL(siteUrl).href)
}

/** A link to one of our pages, for a mail or a terminal. The page moves on to `locale`, or else to the reader's own. */
export function linkToPage(site: Site, path: string, locale?: string): string {
  const link = site.pagesUrl + path
  return locale ? withQuery(link, { [LOCALE_PARAMETER]: locale }) : link
}
