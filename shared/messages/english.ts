import { guardMessages } from './en/guard'
import { serverMessages } from './en/server'
import { sayFrom } from './format'

export const SENTENCES = { ...guardMessages, ...serverMessages }

/**
 * Words an error or a denial. It stays English in logs, in the CLI and on its way out of Convex,
 * and `translate` words it again for the visitor who is to read it.
 */
export const inEnglish = sayFrom(SENTENCES)
