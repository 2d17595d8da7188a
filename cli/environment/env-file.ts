import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'dotenv'
import { readRawSettings } from '../../server/auth/settings/raw'
import type { RawSettings } from '../../server/auth/settings/raw'
import { err } from '../../shared/errors'
import { decodeText } from '../decode-text'

/** The settings in a `.env` file, or none if it is absent. Values are literal: `$NAME` is not expanded. */
export function readEnvFile(path: string): RawSettings {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (!stats || stats.isDirectory()) return {}

  const text = decodeText(readFileSync(path))
  if (text.includes('\0')) throw err('ERR_SETTINGS', `${path} is neither UTF-8 nor UTF-16 text. Save it as UTF-8.`)

  const settings = readRawSettings(parse(text))
  // A guessed code page would silently change a password.
  const garbled = Object.keys(settings).find(name => settings[name]?.includes('\uFFFD'))
  if (garbled) throw err('ERR_SETTINGS', `${garbled} in ${path} is not valid UTF-8. Save the file as UTF-8.`)
  return settings
}

/** The real environment over `.env`, with nothing chosen or created. A blank value counts as unset in both. */
export function loadEnvironment(rootDir: string, realEnv: RawSettings): RawSettings {
  return { ...readEnvFile(join(rootDir, '.env')), ...readRawSettings(realEnv) }
}
