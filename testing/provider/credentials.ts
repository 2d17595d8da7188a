import type { CredentialHeaders } from './subject'

/** A shorter value beside a long one is taken for a flag or a timestamp. */
export const MIN_SECRET_LENGTH = 16

const NONSENSE = [
  '', 'x', 'null', 'undefined', '__proto__', 'constructor', '%', '%00', '..', 'a.b.c', 'e30.e30.',
  '{"id":1}', '\' OR 1=1 --', 'ÿþ', 'A'.repeat(8000),
]

/** Rewrites each cookie's value, and each other header's value after its scheme. */
function mapValues(headers: CredentialHeaders, change: (value: string) => string): CredentialHeaders {
  return Object.fromEntries([...new Headers(headers)].map(([name, text]) => [
    name,
    text.replace(
      name === 'cookie' ? /([^=;]+=)([^;]*)/g : /^(\w+ +|)(.+)$/g,
      (_match, label: string, value: string) => label + change(value),
    ),
  ]))
}

export function findSecrets(headers: CredentialHeaders): string[] {
  const values: string[] = []
  mapValues(headers, (value) => {
    values.push(value)
    return value
  })
  const long = values.filter(value => value.length >= MIN_SECRET_LENGTH)
  return long.length > 0 ? long : values
}

/** The same headers with nonsense in place of the credential, and nonsense in the two usual headers. */
export function malformedFrom(headers: CredentialHeaders): CredentialHeaders[] {
  const secrets = findSecrets(headers)
  return NONSENSE.flatMap<CredentialHeaders>(nonsense => [
    mapValues(headers, value => secrets.includes(value) ? nonsense : value),
    { authorization: `Bearer ${nonsense}` },
    { authorization: nonsense, cookie: nonsense },
  ])
}

/** Near misses of a real credential. */
export function tamperedFrom(headers: CredentialHeaders): CredentialHeaders[] {
  const secrets = findSecrets(headers)
  const withParts = (change: (parts: string[]) => string[]): CredentialHeaders =>
    mapValues(headers, value => secrets.includes(value) ? change(value.split('.')).join('.') : value)
  const partCount = Math.max(...secrets.map(secret => secret.split('.').length))
  const unsignedHeader = Buffer.from('{"alg":"none"}').toString('base64url')

  return [
    ...Array.from({ length: partCount }, (_, chosen) => {
      return withParts(parts => parts.map((part, at) => at === chosen ? alterMiddle(part) : part))
    }),
    withParts(parts => parts.map(part => part.slice(0, part.length >> 1))),
    withParts(parts => parts.slice(0, -1)),
    withParts(parts => [unsignedHeader, ...parts.slice(1, -1), '']),
  ]
}

/** Not the last character: in base64 it has spare bits, so two spellings can be one value. */
function alterMiddle(text: string): string {
  const at = text.length >> 1
  return text.slice(0, at) + (text[at] === '0' ? '1' : '0') + text.slice(at + 1)
}
