import { toAsciiDomain, toUnicodeDomain } from './domain-spelling'

const DOMAIN = /(?<=@)[^@]+$/

/**
 * Trimmed, in lower case, and with its domain in Unicode.
 * A letter that only folds one way stays: the Kelvin sign must not become someone's "k".
 */
export function normalizeEmail(email: string): string {
  const lowerCase = email.trim()
    .replace(/\p{Lu}/gu, letter => letter.toLowerCase().toUpperCase() === letter ? letter.toLowerCase() : letter)
  return lowerCase.replace(DOMAIN, domain => toUnicodeDomain(domain.replace(/\p{Ll}\p{M}+/gu, accented => accented.normalize('NFC'))))
}

export function withAsciiDomain(email: string): string {
  return normalizeEmail(email).replace(DOMAIN, toAsciiDomain)
}

/** One, or two if its domain is not ASCII. Providers and the first release have stored either. */
export function spellingsOf(email: string): string[] {
  return [...new Set([normalizeEmail(email), withAsciiDomain(email)])]
}

export function isSameEmail(a: string | null, b: string | null): boolean {
  return a !== null && b !== null && normalizeEmail(a) === normalizeEmail(b)
}

// Any script, and nothing that means something in a mail header.
const ADDRESS = /^[^\s\p{C}@<>()[\],;:"\\]{1,64}@(?:[\p{L}\p{M}\p{N}-]+\.)+[\p{L}\p{M}\p{N}-]{2,}$/u

export function isValidEmail(email: string): boolean {
  return email.length <= 254 && ADDRESS.test(email)
}

export interface AddressEntry {
  /** The address, or the text as it was typed if it is none. */
  text: string
  status: 'valid' | 'invalid' | 'duplicate'
}

/** Reads a pasted list: commas, semicolons, lines or spaces between entries, each an address or `Name <address>`. */
export function parseAddressList(list: string): AddressEntry[] {
  const seen = new Set<string>()
  // A quoted name may hold a separator.
  const withoutNames = list.replace(/\p{Cf}/gu, '').replace(/["“][^"“”\n]*["”](?=[^\S\n]*<)/g, '')

  return withoutNames.split(/[,;，；、\r\n]/).flatMap(findCandidates).map((text) => {
    const email = normalizeEmail(text.replace(/^(["'])(.*)\1$/, '$2').replace(/^mailto:/i, '').replace(/\.$/, ''))
    if (!isValidEmail(email)) return { text, status: 'invalid' }
    const status = seen.has(email) ? 'duplicate' : 'valid'
    seen.add(email)
    return { text: email, status }
  })
}

function findCandidates(entry: string): string[] {
  // A tab parts the cells of a spreadsheet row, where a name may stand beside the address.
  const cells = entry.split('\t').map(cell => cell.trim()).filter(Boolean)
  const relevant = entry.includes('@') ? cells.filter(cell => cell.includes('@')) : cells

  return relevant.flatMap((cell) => {
    const words = cell.match(/<[^<>]*>|[^\s<]+/g) ?? [cell]
    // "ada lovelace@example.com" is a typing error, and "lovelace@example.com" would be someone else.
    if (!/<[^<>]*>/.test(cell)) return words.every(word => word.includes('@')) ? words : [cell]
    return words.filter(word => word.includes('@') || word.startsWith('<')).map(word => word.replace(/^<|>$/g, '').trim())
  })
}
