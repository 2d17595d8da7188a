import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import ts from 'typescript'
import { expect, it } from 'vitest'
import manifest from '../../package.json'
import { ROOT_DIR } from '../support/builds'

const [{ files }] = JSON.parse(execFileSync('npm', ['pack', '--dry-run', '--json'], { cwd: ROOT_DIR, encoding: 'utf8' }))
const packed: string[] = files.map(({ path }) => path)
const imports = packed.filter(file => /\.(?:ts|mjs|vue)$/.test(file)).flatMap(file =>
  ts.preProcessFile(readFileSync(join(ROOT_DIR, file), 'utf8').replace(/<\/?script[^>]*>|<template>.*<\/template>/gs, '')).importedFiles.map(({ fileName: specifier }) => ({ file, specifier })))

it('holds its licence and each entry point', () => {
  const entries = Object.values({ ...manifest.exports, ...manifest.imports, ...manifest.bin })
    .flatMap(entry => typeof entry === 'string' ? entry : Object.values(entry))
    .map(path => posix.normalize(path))
  expect(packed).toEqual(expect.arrayContaining(['LICENSE', '.env.example', ...entries]))
})

it('holds no chat, test, stand-in or Convex function, and takes neither / nor app.vue', () => {
  expect(packed.filter(file => /^(?:layers|tests|scripts|bench)\/|^convex\/(?!lib\/)|\.(?:test|spec)\.ts$|^app\/(?:app\.vue|pages\/index\.vue|layouts\/)/.test(file))).toEqual([])
})

it('imports no file that it leaves out', () => {
  const relative = imports.filter(({ specifier }) => specifier.startsWith('.'))
  const isPacked = ({ file, specifier }) => ['', '.ts', '/index.ts'].some(ending => packed.includes(posix.join(file, '..', specifier) + ending))
  expect(relative.length).toBeGreaterThan(0)
  expect(relative.filter(item => !isPacked(item))).toEqual([])
})

// A hoisted package can be found without being declared, until another package manager installs it.
it('declares each package that it imports', () => {
  // Nuxt provides `nitropack/runtime`, and a second copy would not be the running server's.
  const declared = [manifest.name, 'nitropack', ...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })]
  const bare = imports.filter(({ specifier }) => !/^(?:[.#]|node:)/.test(specifier))
  expect(bare.length).toBeGreaterThan(0)
  expect(bare.filter(({ specifier }) => !declared.some(name => `${specifier}/`.startsWith(`${name}/`)))).toEqual([])
})
