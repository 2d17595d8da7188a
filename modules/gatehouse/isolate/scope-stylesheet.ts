import { parse } from 'postcss'
import type { AtRule, Container, Document, Root, Rule } from 'postcss'

const SCOPE = '.gatehouse'
const FOREIGN = '.gatehouse-foreign'
/** The one rule that reaches outside, and only while a whole page of ours is shown. An app may have no reset of its own. */
const FILL_WINDOW = '@layer base{body:has(.gatehouse-page){margin:0}}'
/** What styles a whole document goes to our own root instead. */
const DOCUMENT_SELECTORS = new Map([
  ...[':root', ':host', 'html', 'body'].map(selector => [selector, SCOPE] as const),
  ['.light', `.light ${SCOPE}`],
  ['.dark', `.dark ${SCOPE}`],
])

/**
 * Rewrites Tailwind's output so that it styles only what is inside a `GatehouseScope`.
 * `standsAlone` is for an app without Nuxt UI. An app with it supplies the reset and the theme, so only utilities stay.
 */
export function scopeStylesheet(css: string, { standsAlone }: { standsAlone: boolean }): string {
  const sheet = parse(css)
  if (!standsAlone) dropLayers(sheet, ['theme', 'base'])
  sheet.walkRules((rule) => {
    if (!isNested(rule)) rule.selectors = [...new Set(rule.selectors.map(scopeSelector))]
  })
  renameKeyframes(sheet)
  if (!standsAlone) return sheet.toString()

  renameRegisteredProperties(sheet)
  return sheet.toString() + shutOutUnlayeredRules() + FILL_WINDOW
}

function dropLayers(sheet: Root, names: string[]): void {
  // Emptied, not removed: where a layer is first named decides its rank.
  sheet.walkAtRules('layer', layer => void (layer.nodes && names.includes(layer.params) && layer.removeAll()))
}

/** A step of an animation, or a rule inside another, which is scoped through that one. */
function isNested(rule: Rule): boolean {
  for (let parent: Container | Document | undefined = rule.parent; parent; parent = parent.parent) {
    if (parent.type === 'rule' || (parent as AtRule).name === 'keyframes') return true
  }
  return false
}

function scopeSelector(selector: string): string {
  const [, element = '', rest = ''] = /^(:root|:host|html|body|\.light|\.dark)(?![\w\\-])(.*)$/s.exec(selector) ?? []
  return element ? DOCUMENT_SELECTORS.get(element) + rest : `${SCOPE} ${selector}`
}

/** The names of animations are global, and the last definition wins. */
function renameKeyframes(sheet: Root): void {
  const names = new Set<string>()
  sheet.walkAtRules('keyframes', (keyframes) => {
    names.add(keyframes.params)
    keyframes.params = `gatehouse-${keyframes.params}`
  })
  sheet.walkDecls(/^(?:animation|--animate-)/, (declaration) => {
    declaration.value = declaration.value.replace(/[\w-]+/g, word => names.has(word) ? `gatehouse-${word}` : word)
  })
}

/** `@property` is global too, and would give a type to the variables that Tailwind 3 uses under the same names. */
function renameRegisteredProperties(sheet: Root): void {
  const rename = (text: string): string => text.replaceAll('--tw-', '--gatehouse-')
  sheet.walkAtRules('property', property => void (property.params = rename(property.params)))
  sheet.walkDecls((declaration) => {
    declaration.prop = rename(declaration.prop)
    declaration.value = rename(declaration.value)
  })
}

/** Our rules are in layers, so any rule of the app's that is in none would beat them. `:not(#\#)` adds the weight of an id. */
function shutOutUnlayeredRules(): string {
  const ours = `:is(${SCOPE} :not(${FOREIGN} *), ${FOREIGN} ${SCOPE} *):not(#\\#)`
  return `${['', '::before', '::after', '::placeholder'].map(part => ours + part).join(',')}{all:revert-layer}`
}
