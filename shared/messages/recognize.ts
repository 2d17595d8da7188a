import { SENTENCES } from './english'
import { PARAMETER } from './format'

export interface Recognized {
  key: string
  values: Record<string, string>
}

/** Parameters that hold one of our own terms. A sentence with anything else there is an app's, however like ours it reads. */
export const TERM_PARAMETERS = ['field', 'limit', 'obstacle']
const WORD_PARAMETERS = ['capability', 'provider']

const keysByText = new Map<string, string>()
/** Each has fixed text at the even places of `parts`, and a parameter's name at the odd ones. */
const patterns: { key: string, parts: string[] }[] = []

for (const [key, text] of Object.entries(SENTENCES)) {
  const parts = text.split(PARAMETER)
  if (parts.length === 1) keysByText.set(text, key)
  else if (!key.startsWith('person.')) patterns.push({ key, parts })
}
// The longest first, since "This needs {capability}." would also fit sentences that say more.
patterns.sort((a, b) => b.parts.join('').length - a.parts.join('').length)

/** The reverse of `inEnglish`. It only ever picks a wording, and decides nothing. */
export function recognize(sentence: string): Recognized | undefined {
  const exactKey = keysByText.get(sentence)
  if (exactKey) return { key: exactKey, values: {} }
  for (const { key, parts } of patterns) {
    const values = match(parts, sentence)
    if (values && Object.entries(values).every(([name, value]) => fits(name, value))) return { key, values }
  }
  return undefined
}

function fits(name: string, value: string): boolean {
  if (TERM_PARAMETERS.includes(name)) return keysByText.has(value)
  return !WORD_PARAMETERS.includes(name) || !value.includes(' ')
}

/** From the end, since a user's text comes first where there are two parameters. With no backtracking, none can make it slow. */
function match(parts: string[], sentence: string): Record<string, string> | undefined {
  const [opening, closing] = [parts[0]!, parts.at(-1)!]
  if (!sentence.startsWith(opening) || !sentence.endsWith(closing)) return undefined
  const values: Record<string, string> = {}
  let rest = sentence.slice(opening.length, sentence.length - closing.length)
  for (let at = parts.length - 2; at > 1; at -= 2) {
    const separator = parts[at - 1]!
    const start = rest.lastIndexOf(separator)
    if (start < 0) return undefined
    values[parts[at]!] = rest.slice(start + separator.length)
    rest = rest.slice(0, start)
  }
  return { ...values, [parts[1]!]: rest }
}
