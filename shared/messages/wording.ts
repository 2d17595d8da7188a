import { isOwnRoleId } from '../access/own-roles'
import { labelOfPermission } from '../access/roles'
import type { Permission } from '../access/roles'
import type { Catalogue } from '.'
import { fill } from './format'
import type { Messages, Say, Values } from './format'
import { recognize, TERM_PARAMETERS } from './recognize'

export interface Language {
  code: string
  messages: Messages
}

/** Our texts in one language. Each is plain text, never markup. */
export interface Wording extends Say<Catalogue> {
  /** For a key that is only known at run time, and may have no text. Its parameters are left open. */
  find: (key: string, count?: number) => string | undefined
  /** A role's label, or else its name. */
  role: (role: string | null | undefined) => string
  /** A permission's label, or else the one that the app declared. */
  permission: (permission: Permission) => string
  /** Words a sentence from `inEnglish` again. Any other text comes back as it is. */
  translate: (sentence: string) => string
}

/** Deeper than any sentence of ours, so a user's text that repeats one is not followed. */
const MAX_NESTING = 2

export function createWording(getLanguage: () => Language): Wording {
  function find(key: string, count = 0): string | undefined {
    const { code, messages } = getLanguage()
    const message = Object.hasOwn(messages, key) ? messages[key] : undefined
    return typeof message === 'object' ? message[new Intl.PluralRules(code).select(count)] ?? message.other : message
  }

  function say(key: string, values?: Values): string {
    return fill(find(key, Number(values?.count)) ?? '', values)
  }

  function role(name: string | null | undefined): string {
    // Where a page has only the id of a workspace's own role.
    if (isOwnRoleId(name)) return find('term.ownRole')!
    return find(`role.${name}`) ?? name ?? ''
  }

  function permission(name: Permission): string {
    return find(`permission.${name}`) ?? labelOfPermission(name)
  }

  function translate(sentence: string, depth = 0): string {
    const found = depth <= MAX_NESTING && recognize(sentence)
    if (!found) return sentence
    const values = Object.entries(found.values).map(([name, value]) => {
      if (name === 'role' || name === 'ownRole') return [name, role(value)]
      return [name, name === 'reason' || TERM_PARAMETERS.includes(name) ? translate(value, depth + 1) : value]
    })
    return say(found.key, Object.fromEntries(values)) || sentence
  }

  return Object.assign(say as Say<Catalogue>, { find, role, permission, translate: (sentence: string) => translate(sentence) })
}
