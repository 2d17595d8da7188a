import { createHash, randomBytes } from 'node:crypto'

/** The parts of a rendered page that hold the app's own scripts. Its `body` is absent on purpose: injected markup lands there. */
export interface PageFrame {
  head: string[]
  bodyPrepend: string[]
  bodyAppend: string[]
}

/** Unless told before its first schema is built, zod tries `new Function`, which the browser reports as a violation. */
const ZOD_WITHOUT_EVAL = '<script>(globalThis.__zod_globalConfig??={}).jitless=true</script>'

/** Lets the app's own scripts run, and gives the `script-src` sources that name them. */
export function allowByNonce(page: PageFrame): string[] {
  const nonce = randomBytes(16).toString('base64')
  // A script with a nonce already belongs to a policy of the app's, which a second nonce would break.
  rewriteOwnScripts(page, (script) => {
    if ('nonce' in readAttributes(script)) return script.html
    return `<script nonce="${nonce}"${script.attributes}>${script.code}</script>`
  })
  return [`'nonce-${nonce}'`]
}

/** The same for a page that is shown to many people, any of whom could read a nonce. */
export function allowByHash(page: PageFrame): string[] {
  const sources = new Set<string>()
  rewriteOwnScripts(page, (script) => {
    const attributes = readAttributes(script)
    if (attributes.type?.endsWith('json')) return script.html
    const isInline = attributes.src === undefined
    const code = isInline ? script.code : loaderOf(attributes)
    // Browsers hash the text after normalizing its line breaks.
    sources.add(`'sha256-${createHash('sha256').update(code.replace(/\r\n?/g, '\n')).digest('base64')}'`)
    // As a module it waits for the document, as Nuxt's entry does.
    return isInline ? script.html : `<script type="module">${code}</script>`
  })
  return [...sources]
}

/** A hash cannot name a URL, but `strict-dynamic` trusts what a hashed script loads. */
function loaderOf(attributes: Record<string, string>): string {
  const entries = JSON.stringify(Object.entries(attributes)).replaceAll('<', '\\u003c')
  return `const s=document.createElement("script");s.async=${'async' in attributes};`
    + `for(const[n,v]of${entries})s.setAttribute(n,v);document.head.append(s)`
}

function rewriteOwnScripts(page: PageFrame, rewrite: (script: ScriptTag) => string): void {
  if (page.head.some(chunk => chunk.includes('<script type="module"'))) page.head.push(ZOD_WITHOUT_EVAL)
  page.head = page.head.map(chunk => rewriteScripts(chunk, rewrite))
  // What a component teleports to the body is page content too.
  page.bodyPrepend = page.bodyPrepend.map(chunk => chunk.includes('<!--teleport') ? chunk : rewriteScripts(chunk, rewrite))
  page.bodyAppend = page.bodyAppend.map(chunk => rewriteScripts(chunk, rewrite))
}

export interface ScriptTag {
  /** As written, with the leading space. */
  attributes: string
  code: string
  html: string
}

const ATTRIBUTES = String.raw`(?:\s(?:"[^"]*"|[^">])*)?`
/** Every tag is consumed whole, so that "<script>" inside a title, a comment or an attribute is never taken for a script. */
const TOKEN = new RegExp(
  String.raw`<!--.*?-->|<(script|style|title|noscript|template)(${ATTRIBUTES})>(.*?)</\1\s*>|<[a-z][\w-]*${ATTRIBUTES}>`,
  'gis',
)
const ATTRIBUTE = /([^\s="]+)(?:="([^"]*)")?/g
const ENTITIES = new Map([['&quot;', '"'], ['&amp;', '&'], ['&lt;', '<'], ['&gt;', '>']])

/** For markup that Nuxt's head manager wrote, which quotes every value with `"`. It is no parser for untrusted HTML. */
export function rewriteScripts(markup: string, rewrite: (script: ScriptTag) => string): string {
  return markup.replace(TOKEN, (html: string, name: string | undefined, attributes: string, code: string) =>
    name?.toLowerCase() === 'script' ? rewrite({ attributes, code, html }) : html)
}

export function readAttributes({ attributes }: ScriptTag): Record<string, string> {
  return Object.fromEntries([...attributes.matchAll(ATTRIBUTE)].map(([, name, value = '']) =>
    [name, value.replace(/&\w+;/g, entity => ENTITIES.get(entity) ?? entity)]))
}
