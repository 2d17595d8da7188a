// Reads the manual's Markdown.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT_DIR } from './builds'

const BLOCK = /^```(\w*)(?: \[(.*)\])?\n([^]*?)^```/gm

export const read = path => readFileSync(join(ROOT_DIR, path), 'utf8')

/** `source` is the file that a block says it shows. */
export function blocksOf(text) {
  return [...text.matchAll(BLOCK)].map(([, language, source, code]) => ({ language, source, code }))
}

/** `text` includes the sections below a heading, and `ownText` ends at the next heading of any level. */
export function sectionsOf(page) {
  const whole = read(page)
  // A shell comment looks like a heading.
  const prose = whole.replace(BLOCK, block => ' '.repeat(block.length))
  const headings = [...prose.matchAll(/^(#+) (.*)$/gm)].map(({ 1: marks, 2: title, index }) => ({ level: marks.length, title, index }))

  return headings.map(({ level, title, index }, at) => {
    const later = headings.slice(at + 1)
    return {
      title,
      anchor: title.toLowerCase().replace(/[^\w\- ]/g, '').replaceAll(' ', '-'),
      text: whole.slice(index, later.find(heading => heading.level <= level)?.index),
      ownText: whole.slice(index, later[0]?.index),
    }
  })
}
