import type { H3Event } from 'h3'
import type { AccessDecision } from '../../../shared/access/decision'
import { explainDenial } from '../../../shared/access/explain-denial'
import english from '../../../shared/messages/en'
import type { Messages } from '../../../shared/messages/format'
import { isLocale, listFallbacks, LOCALE_HEADER } from '../../../shared/messages/locale'
import { createWording } from '../../../shared/messages/wording'
import type { Wording } from '../../../shared/messages/wording'
import { outerContextOf } from './request'

declare module 'h3' {
  interface H3EventContext {
    /** The locale of the page being rendered. */
    pageLocale?: () => string | undefined
  }
}

export interface Languages {
  /** `gatehouse.locale`. */
  siteLocale: string
  messagesByCode: Record<string, Messages>
}

let languages: Languages = { siteLocale: 'en', messagesByCode: { en: english } }

export function installLanguages(ofApp: Languages): void {
  languages = ofApp
}

/** The locale that a request names, or that of the page whose render made it. */
export function namedLocaleOf(event: H3Event): string | undefined {
  const named = outerContextOf(event)?.pageLocale?.() ?? event.context.pageLocale?.() ?? event.node.req.headers[LOCALE_HEADER]
  return isLocale(named) ? named : undefined
}

function wordingIn(locale: string | undefined): Wording {
  const code = listFallbacks(locale, Object.keys(languages.messagesByCode))[0]!
  const language = { code, messages: languages.messagesByCode[code]! }
  return createWording(() => language)
}

/** A script that names no language is answered in English, whatever the site's own. */
export function wordingFor(event: H3Event): Wording {
  return wordingIn(namedLocaleOf(event))
}

export function wordingForMail(namedLocale: string | undefined): Wording {
  return wordingIn(namedLocale ?? languages.siteLocale)
}

/** A denial gains a `message` where the reader's wording differs, so that a page can explain it with no catalogue. */
export function wordDecision(t: Wording, decision: AccessDecision): AccessDecision {
  if (decision.allowed) return decision
  const explanation = explainDenial(decision)
  const message = t.translate(explanation)
  return message === explanation ? decision : { ...decision, message }
}
