import { globSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'
import { expect, it } from 'vitest'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/** For each file of a folder, those of the folder that it imports. Types and lazy imports count. */
function readImports(folder: string) {
  const files = globSync(`${folder}/**/*.ts`, { cwd: ROOT }).map(file => file.replaceAll('\\', '/'))
  return new Map(files.map((file) => {
    const { importedFiles } = ts.preProcessFile(readFileSync(ROOT + file, 'utf8'))
    const paths = importedFiles.filter(({ fileName }) => fileName.startsWith('.')).map(({ fileName }) => posix.join(posix.dirname(file), fileName))
    const candidates = paths.flatMap(path => [path, `${path}.ts`, `${path}/index.ts`])
    return [file, candidates.filter(candidate => files.includes(candidate))]
  }))
}

function findCircles(imports: Map<string, string[]>) {
  const circles = new Set<string>()
  const visited = new Set<string>()
  function visit(file: string, trail: string[]) {
    if (trail.includes(file)) circles.add([...trail.slice(trail.indexOf(file)), file].join(' > '))
    if (visited.has(file)) return
    visited.add(file)
    for (const next of imports.get(file)!) visit(next, [...trail, file])
  }
  for (const file of imports.keys()) visit(file, [])
  return [...circles]
}

it('tells a circle from two ways to one file', () => {
  expect(findCircles(new Map([['a', ['b', 'c']], ['b', ['c']], ['c', []]]))).toEqual([])
  expect(findCircles(new Map([['a', ['b']], ['b', ['c']], ['c', ['b']]]))).toEqual(['b > c > b'])
})

it.each(['shared', 'domain', 'server', 'app', 'modules', 'cli'])('has no files in %s/ that import each other in a circle', (folder) => {
  const imports = readImports(folder)
  expect([...imports.values()].flat()).not.toEqual([])
  expect(findCircles(imports)).toEqual([])
})
