import { globSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { closestMatch } from 'leven'
import { findSettingFaults } from '../../server/auth/settings/parse'
import type { SettingsSchema } from '../../server/auth/settings/parse'
import type { RawSettings } from '../../server/auth/settings/raw'

export interface Finding {
  check: 'settings' | 'provider' | 'store' | 'admin' | 'notifier'
  /** A note is worth knowing, but does not keep the app from running. */
  status: 'ok' | 'note' | 'fault'
  message: string
}

export function settingFaults(check: Finding['check'], definition: SettingsSchema | undefined, env: RawSettings): Finding[] {
  return (definition ? findSettingFaults(definition, env) : [])
    // The settings check covers the secret, which `npm start` creates where it is missing.
    .filter(message => check === 'settings' || !message.startsWith('NUXT_APP_SECRET '))
    .map(message => ({ check, status: 'fault', message }))
}

const SELECTORS = {
  provider: { setting: 'NUXT_AUTH_PROVIDER', registers: /registerAuthProvider\(/i },
  store: { setting: 'NUXT_AUTH_STORE', registers: /register(?:WorkspaceStore|StorePort)\(/i },
}

/** Enough for two swapped letters. */
const MAX_TYPOS = 2
const APP_SOURCES = '{server,layers,modules}/**/*.{ts,js,mts,mjs}'

/** For a name that is not built in. A near miss is a fault; any other may be that of a part which the app or a module registers. */
export function judgeUnknownName(check: keyof typeof SELECTORS, name: string, known: readonly { id: string }[], rootDir: string): Finding {
  const { setting, registers } = SELECTORS[check]
  const ids = known.map(({ id }) => id)
  const nearest = closestMatch(name.toLowerCase(), ids, { maxDistance: MAX_TYPOS })
  if (nearest && !isRegisteredByApp(name, registers, rootDir)) {
    return { check, status: 'fault', message: `${setting} is "${name}", which names no ${check}. Did you mean ${nearest}?` }
  }
  const message = `${setting} is none of ${ids.join(', ')}, so it was not checked. Unless your app registers it, it is misspelt.`
  return { check, status: 'note', message }
}

/** By the text of its files, since only a built app can run them. */
function isRegisteredByApp(name: string, registers: RegExp, rootDir: string): boolean {
  const files = globSync(APP_SOURCES, { cwd: rootDir, withFileTypes: true, exclude: entry => entry.name === 'node_modules' })
  const sources = files.filter(file => file.isFile()).map(file => readFileSync(join(file.parentPath, file.name), 'utf8').toLowerCase())
  const quotedNames = ['\'', '"', '`'].map(quote => quote + name.toLowerCase() + quote)
  return sources.some(source => registers.test(source) && quotedNames.some(quoted => source.includes(quoted)))
}
