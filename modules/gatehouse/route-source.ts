import { parse } from '@babel/parser'
import type { ParserPlugin } from '@babel/parser'

type Statement = ReturnType<typeof parse>['program']['body'][number]
type Exported = Extract<Statement, { type: 'ExportDefaultDeclaration' }>['declaration']
type Value = Exported | Extract<Exported, { type: 'CallExpression' }>['callee'] | Extract<Exported, { type: 'MemberExpression' }>['object']

export const DEFINER = 'defineAuthorizedHandler'
const A_FUNCTION = '() => {}'
/** A declaration, or its `record`, is at fault without these. So one that computes them is judged by running its file. */
const ESSENTIAL_KEYS: unknown[] = ['access', 'record', 'kind', 'param']

/** Why the file's default export is not a `defineAuthorizedHandler(…)` call, or undefined if it is. Throws on a syntax error. */
export function findAccessFault(source: string, fileName: string): string | undefined {
  const { body } = parse(source, { sourceType: 'module', plugins: pluginsFor(fileName) }).program
  const exported = findDefaultExport(body)
  if (!exported) return 'it has no default export of its own'
  const value = resolve(exported, body)
  const isDeclared = value.type === 'CallExpression' && isDefiner(resolve(value.callee, body), body)
  return isDeclared ? undefined : `its default export is not a ${DEFINER}(…) call`
}

/**
 * The declaration of the file's default export, as code that imports and runs nothing.
 * Undefined if only running the file would tell its keys or its `access`. Throws on a syntax error.
 */
export function readDeclaration(source: string, fileName: string): string | undefined {
  const { body } = parse(source, { sourceType: 'module', plugins: pluginsFor(fileName) }).program
  const exported = findDefaultExport(body)
  const value = exported && resolve(exported, body)
  if (value?.type !== 'CallExpression' || !isDefiner(resolve(value.callee, body), body)) return undefined
  const [first] = value.arguments
  return first ? writeDeclaration(resolve(first as Value, body), body) : 'null'
}

function writeDeclaration(value: Value, body: Statement[]): string | undefined {
  if (value.type !== 'ObjectExpression') return writeLikeness(value)
  const entries: string[] = []
  for (const property of value.properties) {
    if (property.type === 'SpreadElement' || property.computed) return undefined
    const key = nameOf(property.key)
    const isGetter = property.type === 'ObjectMethod' && property.kind !== 'method'
    if (key === undefined || isGetter) return undefined
    const given = property.type === 'ObjectMethod' ? undefined : resolve(property.value as Value, body)
    const likeness = given ? key === 'record' ? writeDeclaration(given, body) : writeLikeness(given) : A_FUNCTION
    if (ESSENTIAL_KEYS.includes(key) && likeness === undefined) return undefined
    entries.push(`[${JSON.stringify(key)}]: ${likeness}`)
  }
  return `{ ${entries.join(', ')} }`
}

/** Code for a value of the same type, and for a literal the same value. Undefined if the source does not tell. */
function writeLikeness(value: Value): string | undefined {
  switch (value.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral': return JSON.stringify(value.value)
    case 'NullLiteral': return 'null'
    case 'ArrayExpression': return '[]'
    case 'ArrowFunctionExpression':
    case 'FunctionExpression': return A_FUNCTION
    // One with a spread or a `safeParse` may serve as a schema.
    case 'ObjectExpression': {
      const mayBeSchema = value.properties.some(part => part.type === 'SpreadElement' || nameOf(part.key) === 'safeParse')
      return mayBeSchema ? undefined : '{}'
    }
    default: return undefined
  }
}

function pluginsFor(fileName: string): ParserPlugin[] {
  // With JSX on, `<Type>value` would be read as an element.
  return fileName.endsWith('x') ? ['typescript', 'decorators', 'jsx'] : ['typescript', 'decorators']
}

function findDefaultExport(body: Statement[]): Value | undefined {
  for (const statement of body) {
    if (statement.type === 'ExportDefaultDeclaration') return statement.declaration
    if (statement.type !== 'ExportNamedDeclaration' || statement.source) continue
    const specifier = statement.specifiers.find(({ exported }) => nameOf(exported) === 'default')
    if (specifier?.type === 'ExportSpecifier') return specifier.local
  }
  return undefined
}

/** Sees through type syntax and constants. Not through `let`, which may hold something else by the time it is exported. */
function resolve(value: Value, body: Statement[], seen: string[] = []): Value {
  switch (value.type) {
    case 'TSSatisfiesExpression':
    case 'TSAsExpression':
    case 'TSTypeAssertion':
    case 'TSNonNullExpression':
      return resolve(value.expression, body, seen)
  }
  if (value.type !== 'Identifier' || seen.includes(value.name)) return value
  const initial = declarationsOf(body)
    .flatMap(declaration => declaration.type === 'VariableDeclaration' && declaration.kind === 'const' ? declaration.declarations : [])
    .find(({ id }) => nameOf(id) === value.name)?.init
  return initial ? resolve(initial, body, [...seen, value.name]) : value
}

function isDefiner(callee: Value, body: Statement[]): boolean {
  const imports = body.flatMap(statement => statement.type === 'ImportDeclaration' ? statement.specifiers : [])
  if (callee.type === 'MemberExpression') {
    return !callee.computed && nameOf(callee.property) === DEFINER
      && imports.some(({ type, local }) => type === 'ImportNamespaceSpecifier' && local.name === nameOf(callee.object))
  }
  if (callee.type !== 'Identifier') return false
  const specifier = imports.find(({ local }) => local.name === callee.name)
  if (specifier) return specifier.type === 'ImportSpecifier' && nameOf(specifier.imported) === DEFINER
  // The auto-import, unless the file has a function or variable of that name.
  return callee.name === DEFINER && !declarationsOf(body).some(declaration => declaration.type === 'VariableDeclaration'
    ? declaration.declarations.some(({ id }) => nameOf(id) === DEFINER)
    : declaration.type === 'FunctionDeclaration' && declaration.id?.name === DEFINER)
}

function declarationsOf(body: Statement[]): Statement[] {
  return body.map(statement => (statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement)
}

function nameOf(node: { type: string, name?: unknown, value?: unknown }): unknown {
  if (node.type === 'StringLiteral') return node.value
  return node.type === 'Identifier' ? node.name : undefined
}
