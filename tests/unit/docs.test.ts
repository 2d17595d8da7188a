import { existsSync, readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { ROOT_DIR } from '../support/builds'
import { blocksOf, read, sectionsOf } from '../support/manual'

const guides = readdirSync(join(ROOT_DIR, 'docs'), { recursive: true }).filter(name => name.endsWith('.md')).map(name => `docs/${name}`)
const anchorsOf = page => sectionsOf(page).map(({ anchor }) => anchor)

/** A whole file, or with `file#name` the lines between `// #region name` and `// #endregion`. */
function readSample(source) {
  const [file, region] = source.split('#')
  if (!region) return read(file)
  const [, indent, code] = new RegExp(`^( *)// #region ${region}\\n([^]*?)^ *// #endregion`, 'm').exec(read(file)) ?? []
  return code?.replace(new RegExp(`^${indent}`, 'gm'), '')
}

it('has every page in the README\'s table', () => {
  const table = sectionsOf('README.md').find(({ anchor }) => anchor === 'manual').text
  expect(guides.filter(page => !table.includes(`(${page})`))).toEqual([])
})

describe.each(['README.md', ...guides])('%s', (page) => {
  it('shows only TypeScript and Vue that are in a file', () => {
    const blocks = blocksOf(read(page)).filter(({ language, source }) => source || ['ts', 'vue'].includes(language))
    expect(blocks.map(({ code }) => code)).toEqual(blocks.map(({ source }) => source && readSample(source)))
  })

  it('links only to what exists', () => {
    const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].filter(([, target, anchor]) => {
      const path = target ? join(dirname(page), target) : page
      return !existsSync(join(ROOT_DIR, path)) || (anchor && !anchorsOf(path).includes(anchor))
    })
    expect(broken.map(([link]) => link)).toEqual([])
  })
})
