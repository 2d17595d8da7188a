// Each public name, as the source gives it, has a row in the reference.
// An example stands in that row's section, or in one that the row links to.
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { describe, expect, it } from 'vitest'
import { ROOT_DIR } from '../support/builds'
import { blocksOf, read, sectionsOf } from '../support/manual'

/** A component is public unless it is named here. */
const INTERNAL_COMPONENTS = [
  'AppointOwner', 'AuditFilter', 'Avatar', 'Button', 'Card', 'Centered', 'ColorMode', 'Confirm', 'CopyField', 'Entrance', 'Expiry', 'Failure',
  'Form', 'GroupMembers', 'GroupName', 'GuestKeys', 'InviteForm', 'InviteOutcome', 'List', 'Menu', 'Modal', 'NewApiKey', 'NewWorkspace',
  'OwnData', 'Person', 'Picker', 'PolicyForm', 'RoleForm', 'RoleSelect', 'RoleSummary', 'Root', 'Section', 'Status', 'Tabs', 'Text',
  'Time', 'WithoutSecondFactor',
].map(name => `Gatehouse${name}`)

/** The module sets it on its own pages. */
const INTERNAL_KEYS = ['isGatehousePage']

const listFiles = folder => readdirSync(join(ROOT_DIR, folder), { recursive: true })
  .filter(name => /\.(?:ts|vue)$/.test(name))
  .map(name => `${folder}/${name}`)

const sources = ['app', 'cli', 'convex/lib', 'modules', 'server', 'shared'].flatMap(listFiles).map(file => ({ file, text: read(file) }))
const parse = file => ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest)

function exportsOf(file) {
  return parse(file).statements.flatMap((statement) => {
    if (ts.isExportDeclaration(statement)) {
      const { elements } = statement.exportClause
      return elements.map(({ name, isTypeOnly }) => ({ name: name.text, isType: statement.isTypeOnly || isTypeOnly }))
    }
    if (!statement.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)) return []
    const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)
    return (statement.declarationList?.declarations ?? [statement]).map(({ name }) => ({ name: name.text, isType }))
  })
}

const valuesOf = file => exportsOf(file).filter(({ isType }) => !isType).map(({ name }) => name)

/** The members of each interface of this name, wherever it is declared. */
function keysOf(name) {
  const keys = []
  function visit(node) {
    if (ts.isInterfaceDeclaration(node) && node.name.text === name) keys.push(...node.members.map(member => member.name.text))
    else ts.forEachChild(node, visit)
  }
  for (const { file } of sources.filter(({ text }) => text.includes(`interface ${name}`))) visit(parse(file))
  if (keys.length === 0) throw new Error(`No source file declares the interface ${name}.`)
  return keys.filter(key => !INTERNAL_KEYS.includes(key))
}

function sectionOf(page, anchor) {
  const section = sectionsOf(page).find(each => !anchor || each.anchor === anchor)
  if (!section) throw new Error(`${page} has no section #${anchor}.`)
  return section
}

/** Each table row of a page or section, with the code in its first cell and the section that it stands in. */
function rowsOf(page, anchor) {
  const { text } = sectionOf(page, anchor)
  return sectionsOf(page).filter(({ ownText }) => text.includes(ownText)).flatMap(({ ownText }) =>
    [...ownText.matchAll(/^\| (.*?) \|.*$/gm)].map(([line, cell]) => ({ page, line, names: codeIn(cell), sectionText: ownText })))
}

const codeIn = text => [...text.matchAll(/`([^`\n]+)`/g)].map(([, code]) => code)

/** The code of the sample files near a row. An import or a comment shows no use. */
function examplesOf({ page, line, sectionText }) {
  const linked = [...line.matchAll(/\]\(([\w-]+\.md)?(?:#([\w-]+))?\)/g)]
    .map(([, target, anchor]) => sectionOf(target ? `docs/${target}` : page, anchor).text)
  const blocks = [sectionText, ...linked].flatMap(blocksOf).filter(({ source }) => source)
  return blocks.map(({ code }) => code.replace(/^import [^]*? from .*$|(?:^| )\/\/ .*$/gm, '')).join('\n')
}

const KINDS = {
  value: { row: name => `^${name}(?:\\(|$)`, use: name => `(?<!\\w\\.?)${name}\\b` },
  key: { row: name => `(?:^|\\.)${name}(?:\\.|$)`, use: name => `\\b${name}(?:[:(,]| })` },
  component: { row: name => `^<${name}[ >]`, use: name => `<${name}\\b` },
}

function findGaps(names, kind, rows) {
  if (names.length === 0) return ['The source gave no names.']
  return names.flatMap((name) => {
    const own = rows.filter(row => row.names.some(code => new RegExp(KINDS[kind].row(name)).test(code)))
    if (own.length === 0) return [`${name} has no row`]
    return own.some(row => new RegExp(KINDS[kind].use(name)).test(examplesOf(row))) ? [] : [`${name} has no example`]
  })
}

const entries = Object.entries(JSON.parse(read('package.json')).exports)
  .filter(([path]) => path !== '.' && path !== './package.json')
  .map(([path, target]) => [`nuxt-gatehouse${path.slice(1)}`, target.types ?? target])

describe.each(entries)('%s', (entry, file) => {
  const anchor = entry.replaceAll('/', '')

  it('has a row and an example for each export, and no other row', () => {
    const rows = rowsOf('docs/reference.md', anchor)
    const documented = rows.flatMap(({ names }) => names).map(code => code.replace(/\(.*/, ''))
    expect(findGaps(valuesOf(file), 'value', rows)).toEqual([])
    expect(documented.filter(name => !valuesOf(file).includes(name))).toEqual([])
  })

  it('names each type', () => {
    const named = codeIn(sectionOf('docs/reference.md', anchor).text)
    expect(exportsOf(file).filter(({ name, isType }) => isType && !named.includes(name))).toEqual([])
  })
})

it('says which exports Nitro does not auto-import', () => {
  const [, list] = /AUTO_IMPORTS = \[([^\]]*)\]/.exec(sources.map(({ text }) => text).join('\n'))
  const autoImports = list.match(/\w+/g)
  const [sentence] = /auto-imports all of these except [^.]*/.exec(read('docs/reference.md'))
  expect([...autoImports, ...codeIn(sentence)].sort()).toEqual(valuesOf(new Map(entries).get('nuxt-gatehouse/server')).sort())
})

it.each([
  ['docs/reference.md', 'a-routes-declaration', ['RouteDeclaration']],
  ['docs/reference.md', 'a-policy', ['Policy', 'PolicyOption', 'FactCaching']],
  ['docs/reference.md', 'the-access-file', ['AccessDeclaration', 'KindDeclaration']],
  ['docs/reference.md', 'a-resource', ['ResourceDefinition']],
  ['docs/components.md', 'page-meta', ['PageMeta', 'PageNavigation']],
  ['docs/configuration.md', 'options', ['ModuleOptions', 'PartOptions', 'PageOptions']],
])('%s#%s has a row and an example for each key', (page, anchor, interfaces) => {
  expect(findGaps(interfaces.flatMap(keysOf), 'key', rowsOf(page, anchor))).toEqual([])
})

describe('docs/components.md', () => {
  const rows = rowsOf('docs/components.md')
  const composableFiles = listFiles('app/composables')

  it('has a row and an example for each component that is not internal, and for no other', () => {
    const components = listFiles('app/components')
      .map(file => file.replace(/^app\/components\/|\.\w+$/g, '').replace('gatehouse/', 'Gatehouse'))
    const documented = rows.flatMap(({ names }) => names).flatMap(code => /^<(\w+)/.exec(code)?.[1] ?? [])
    expect([...documented, ...INTERNAL_COMPONENTS].sort()).toEqual(components.sort())
    expect(findGaps(documented, 'component', rows)).toEqual([])
  })

  it('has a row and an example for each composable', () => {
    expect(findGaps(composableFiles.flatMap(valuesOf), 'value', rows)).toEqual([])
  })

  it('names all that each composable gives', () => {
    const resultTypes = composableFiles.flatMap(exportsOf).filter(({ name, isType }) => isType && name.startsWith('Use'))
    const tables = read('docs/components.md').split('\n\n').filter(paragraph => paragraph.startsWith('|'))
    const gaps = resultTypes.flatMap(({ name }) => {
      const start = `| \`u${name.slice(1)}(`
      const lines = tables.find(table => table.includes(start))?.split('\n') ?? []
      // A composable has a table of its own, or one row under a shared head.
      const described = lines[0]?.startsWith(start) ? lines : [lines[0], lines.find(line => line.startsWith(start))]
      const named = codeIn(described.join('\n')).map(code => code.replace(/\(.*/, ''))
      return keysOf(name).filter(key => !named.includes(key)).map(key => `${name}.${key}`)
    })
    expect(resultTypes).not.toEqual([])
    expect(gaps).toEqual([])
  })
})

it('shows each setting with a value, and no other', () => {
  const ours = /^(?:NUXT_(?:AUTH_|CLERK_|PUBLIC_|APP_SECRET|APP_BASE_URL)|GATEHOUSE_|SSR_|CONVEX_(?:URL|DEPLOY_KEY|SELF_HOSTED))/
  // The module sets the first two itself. A policy's setting is named after its id, so no source spells one out.
  const unlisted = /^NUXT_(?:PUBLIC_AUTH_|PUBLIC_CLERK_KEYLESS|AUTH_POLICY_)/
  const isOwnName = name => ours.test(name) && !unlisted.test(name)
  const used = new Set(sources.flatMap(({ text }) => text.match(/\b[A-Z_]+[A-Z]\b/g) ?? []))
  const shown = rowsOf('docs/configuration.md', 'settings').flatMap(({ names }) => names).flatMap(code => /^(\w+)=./.exec(code)?.[1] ?? [])
  expect(shown.filter(isOwnName).sort()).toEqual([...used].filter(isOwnName).sort())
})

it('has a row and an example for each command and flag', async () => {
  const modules = await Promise.all(listFiles('cli/commands').map(file => import(join(ROOT_DIR, file))))
  const commands = modules.flatMap(Object.values).filter(value => value.run && value.args)
  const usages = {
    row: rowsOf('docs/cli.md').flatMap(({ names }) => names),
    example: blocksOf(read('docs/cli.md')).flatMap(({ code }) => code.match(/(?<=^npx gatehouse ).*/gm) ?? []),
  }
  const gaps = commands.flatMap(({ name, args }) => Object.entries(usages).flatMap(([kind, lines]) => {
    const own = lines.filter(line => `${line} `.startsWith(`${name} `))
    const flags = Object.keys(args).filter(key => args[key].type !== 'positional').map(key => `--${key}`)
    const missing = own.length === 0 ? [name] : flags.filter(flag => !own.join(' ').includes(flag)).map(flag => `${name} ${flag}`)
    return missing.map(usage => `${usage} has no ${kind}`)
  }))
  expect(commands).not.toEqual([])
  expect(gaps).toEqual([])
})
