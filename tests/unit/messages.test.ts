import { existsSync, globSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import ts from 'typescript'
import { expect, it, onTestFinished } from 'vitest'
import { parse } from 'vue/compiler-sfc'
import { describeFailure } from '../../app/session/request-error'
import { findLanguages } from '../../modules/gatehouse/languages'
import { BUILT_IN_ACCESS } from '../../shared/access/declaration'
import german from '../../shared/messages/de'
import english from '../../shared/messages/en'
import { SENTENCES } from '../../shared/messages/english'
import { fill } from '../../shared/messages/format'
import { isLocale, listFallbacks } from '../../shared/messages/locale'
import { recognize } from '../../shared/messages/recognize'
import { createWording } from '../../shared/messages/wording'

const ROOT = join(import.meta.dirname, '../..')
const de = createWording(() => ({ code: 'de', messages: german }))
const en = createWording(() => ({ code: 'en', messages: english }))
const read = file => readFileSync(join(ROOT, file), 'utf8')
const parametersOf = message => [...new Set(JSON.stringify(message).match(/(?<=\{)\w+(?=\})/g))].sort()

function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), 'gatehouse-messages-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  return folder
}

it('has every key and parameter in German', () => {
  const outline = messages => Object.fromEntries(Object.entries(messages).map(([key, message]) => [key, parametersOf(message)]))
  expect(outline(german)).toEqual(outline(english))
})

it('labels the built-in permissions as their declaration does', () => {
  for (const [name, label] of Object.entries({ ...BUILT_IN_ACCESS.permissions, ...BUILT_IN_ACCESS.capabilities })) {
    expect(english[`permission.${name}`]).toBe(label)
  }
})

it('recognizes each sentence as its own key, and leaves its English as it is', () => {
  const TERMS = { field: 'Your name', limit: 'attempts', obstacle: SENTENCES['error.senderDenied'] }
  for (const [key, text] of Object.entries(SENTENCES).filter(([key]) => !key.startsWith('person.'))) {
    const values = Object.fromEntries(parametersOf(text).map(name => [name, TERMS[name] ?? `<${name}>`]))
    expect(recognize(fill(text, values))).toEqual({ key, values })
    expect(en.translate(fill(text, values))).toBe(fill(text, values))
  }
})

it('translates the reasons, terms and roles inside a sentence', () => {
  expect(de.translate('This would lock you out: Your role in this workspace (viewer) does not allow users.manage.'))
    .toBe('Damit würden Sie sich aussperren: Ihre Rolle in diesem Arbeitsbereich (Leser) erlaubt users.manage nicht.')
  expect(de.translate('Too many wrong passwords. Try again in 15 minutes.')).toBe('Zu viele falsche Passwörter. Versuchen Sie es in 15 Minuten erneut.')
})

it.each(['A title is required.', 'This needs more thought.', 'The oven is cold. Try again later.', 'constructor', ''])(
  'leaves an app\'s own sentence alone: %s', sentence => expect(de.translate(sentence)).toBe(sentence),
)

it.each(['{example} $& $1', 'There is no such user.', '" is not an entry like x'])('keeps a user\'s text as it is: %s', (entry) => {
  expect(de.translate(en('input.badEntry', { entry, example: 'example.com' }))).toBe(`„${entry}“ ist kein Eintrag wie example.com.`)
})

it('picks a plural form by the language', () => {
  expect([0, 1, 2].map(count => de('earlier.invitations', { count }))).toEqual(['0 Einladungen', '1 Einladung', '2 Einladungen'])
})

it('falls back from a region to its language, and then to English', () => {
  expect(listFallbacks('de_at', ['en', 'de', 'de-AT'])).toEqual(['de-AT', 'de', 'en'])
  expect(['de-CH', 'fr', undefined].map(locale => listFallbacks(locale, ['en', 'de'])[0])).toEqual(['de', 'en', 'en'])
  expect(['de', 'zh-Hant-TW', 'de&x=1', 'de, en', '', ['de']].map(isLocale)).toEqual([true, true, false, false, false, false])
})

it('puts an app\'s texts over a layer\'s, and both over the language that they fall back to', () => {
  const app = folderWith({ 'gatehouse.messages.en.ts': '', 'gatehouse.messages.fr.ts': '', 'gatehouse.messages.de-AT.ts': '' })
  const layer = folderWith({ 'gatehouse.messages.fr.ts': '' })
  const languages = findLanguages([app, layer])
  expect(languages.get('de-AT')).toEqual(['de/index', 'gatehouse.messages.de-AT'].map(name => expect.stringMatching(`/${name}$`)))
  expect(languages.get('fr').slice(1)).toEqual([[app, 'en'], [layer, 'fr'], [app, 'fr']].map(([root, code]) => join(root, `gatehouse.messages.${code}`)))
  expect(() => findLanguages([folderWith({ 'gatehouse.messages.french.ts': '' })])).toThrow('gatehouse.messages.french.ts names no language')
})

it('fails the type check for a wrong key or parameter', () => {
  const lines = [
    `import { defineMessages } from ${JSON.stringify(join(ROOT, 'shared/messages/index'))}`,
    `defineMessages({ 'join.title': 'Rejoindre {workspace}', 'earlier.keys': { one: 'une', other: '{count}' }, 'app.tab': 'x' })`,
    `defineMessages({ 'common.save': 'x', 'join.titel': 'x' })`,
    `defineMessages({ 'join.title': 'Rejoindre {workspce}' })`,
    `defineMessages({ 'earlier.keys': { one: '{n}', other: '{count}' } })`,
    `defineMessages({ 'common.save': 'x', 'role.ownr': 'x' })`,
  ]
  const file = join(folderWith({ 'app.ts': lines.join('\n') }), 'app.ts')
  const options = { strict: true, types: [], lib: ['lib.es2022.d.ts'], module: ts.ModuleKind.Preserve, target: ts.ScriptTarget.ES2022 }
  const program = ts.createProgram([file], options)
  const source = program.getSourceFile(file)
  expect(program.getSemanticDiagnostics(source).map(({ start }) => source.getLineAndCharacterOfPosition(start).line)).toEqual([2, 3, 4, 5])
})

const SHOWN_ATTRIBUTE = /(?:^|-)(?:label|title|description|placeholder|help|hint|legend|empty|message|success|error|phrase|mismatch|alt)$/
/** A quoted word with a capital, or several words that end a sentence. Class names and keys are neither. */
const QUOTED_PROSE = /(['`])(?:[A-Z][a-z]+(?:[ .,:?][^'`\n]*)?|[^'`\n]*[a-z] [a-z]+[.?])\1/g
const NO_PROSE = ['\'Clerk\'']

function findBareText(source) {
  const { template, scriptSetup } = parse(source).descriptor
  const proseIn = code => code.replace(/\/\*[^]*?\*\/|\/\/ .*/g, '').match(QUOTED_PROSE) ?? []
  function visit(node) {
    if (node.type === 2) return /\p{L}/u.test(node.content) ? [node.content.trim()] : []
    if (node.type === 5) return proseIn(node.content.content)
    const inAttributes = (node.props ?? []).flatMap(({ name, value, exp }) => {
      return value && SHOWN_ATTRIBUTE.test(name) ? [value.content] : proseIn(exp?.content ?? '')
    })
    return [...inAttributes, ...(node.children ?? []).flatMap(visit)]
  }
  return [...visit(template.ast), ...proseIn(scriptSetup?.content ?? '')].filter(text => !NO_PROSE.includes(text))
}

it('finds bare text in a template', () => {
  const template = '<p aria-label="one" class="flex gap-2" :title="a ? \'Two\' : t(\'common.save\')">three {{ `${n} are left.` }}</p>'
  expect(findBareText(`<script setup>const a = 'Five and six'</script><template>${template}</template>`))
    .toEqual(['one', '\'Two\'', 'three', '`${n} are left.`', '\'Five and six\''])
})

it('has no bare text in any page or component', () => {
  const files = globSync('app/**/*.vue', { cwd: ROOT })
  expect(files.length).toBeGreaterThan(50)
  expect(files.flatMap(file => findBareText(read(file)).map(text => `${file}: ${text}`))).toEqual([])
})

it('words what `describeFailure` says without the catalogue', () => {
  expect([{}, { statusCode: 502 }].map(error => recognize(describeFailure(error).message).key)).toEqual(['request.unreachable', 'request.failed'])
})

it('keeps the catalogue and zod out of what every page of an app loads', () => {
  const entries = ['app/{plugins,middleware}/*.ts', 'app/composables/{exports,useSession,useCan}.ts', 'modules/gatehouse/runtime/*.ts']
  // A set's loop also visits what is added during it.
  const reached = new Set(globSync(entries, { cwd: ROOT }))
  for (const file of reached) {
    if (!file.endsWith('.ts')) continue
    for (const [, target] of read(file).matchAll(/^(?:import|export) (?!type )[^']*? from '([^']+)'/gm)) {
      const path = join(dirname(file), target)
      reached.add([`${path}.ts`, `${path}/index.ts`].find(name => existsSync(join(ROOT, name))) ?? target)
    }
  }
  expect([...reached].filter(name => /messages|languages|^zod/.test(name)).sort())
    .toEqual(['shared/messages/en/guard.ts', 'shared/messages/format.ts', 'shared/messages/locale.ts'])
})
