import { globSync, readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { expect, it } from 'vitest'
import { compileScript, parse } from 'vue/compiler-sfc'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))
const NO_FILES = { fileExists: () => false, readFile: () => undefined }

const compile = source => compileScript(parse(source).descriptor, { id: 'id', fs: NO_FILES })

// In an app that has no TypeScript installed, Vue can read no other file to find a component's props.
it('compiles each component without reading another file', () => {
  expect(() => compile('<script setup lang="ts">import type { Props } from "./props"; defineProps<Props>()</script>')).toThrow('import source')
  const components = globSync('{app,modules}/**/*.vue', { cwd: ROOT }).map(file => [file, readFileSync(ROOT + file, 'utf8')])
  for (const [file, source] of components.filter(([, source]) => source.includes('<script'))) expect(() => compile(source), file).not.toThrow()
})
