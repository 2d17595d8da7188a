import { resolve } from 'node:path'
import { ESLint } from 'eslint'
import { beforeAll, describe, expect, it } from 'vitest'

const eslint = new ESLint({ cwd: resolve(import.meta.dirname, '../..') })

async function brokenRules(filePath: string, code: string) {
  const [result] = await eslint.lintText(`${code}\n`, { filePath })
  return result!.messages.map(message => message.ruleId)
}

// Loading the plugins takes seconds, which no single test should be charged for.
beforeAll(() => brokenRules('shared/a.ts', 'export {}'), 120_000)

describe('import boundaries', () => {
  it.each([
    ['shared/a.ts', `import 'h3'`],
    ['shared/a.ts', `import 'node:crypto'`],
    ['shared/a.ts', `import '#imports'`],
    ['shared/a.ts', `export * from '../domain/users'`],
    ['domain/a.ts', `export type { Db } from '../convex/port'`],
    ['domain/a.ts', `export type Event = import('h3').H3Event`],
    ['convex/a.ts', `import '../server/auth/guards/require'`],
    ['convex/a.ts', `import 'jose'`],
    ['domain/a.ts', `import 'zod'`],
    ['server/auth/a.ts', `import '../../convex/schema'`],
    ['server/api/a.ts', `import '../../domain/users'`],
    ['server/routes/a.ts', `await import('~~/domain/users')`],
    ['server/middleware/a.ts', `import '#shared/../domain/users'`],
    ['server/plugins/a.ts', `import '~/composables/useCan'`],
    ['app/a.ts', `import '#server/auth/guards'`],
    ['app/a.ts', `import 'nuxt-gatehouse/server'`],
    ['app/a.ts', `import '../shared-secrets/a'`],
    ['app/a.ts', 'await import(`../${location.hash}`)'],
    ['app/pages/a.vue', `<script setup lang="ts">\nimport '@@/server/auth/guards'\n</script>`],
    ['layers/chat/app/a.ts', `import '#shared/can'`],
    ['layers/chat/app/a.ts', `import '#gatehouse/providers'`],
    ['layers/chat/app/a.ts', `import '../../../app/composables/useCan'`],
  ])('%s may not %s', async (file, code) => {
    expect(await brokenRules(file, code)).toEqual(['gatehouse/allowed-imports'])
  })

  it.each([
    ['shared/hooks/a.ts', `import 'zod'\nimport '../errors'`],
    ['domain/a.ts', `import '../shared/errors'`],
    ['convex/a.ts', `import 'convex/values'\nimport '../domain/users'`],
    ['server/auth/a.ts', `import 'jose'\nimport '../../convex/_generated/api'`],
    ['server/api/a.ts', `import '#shared/errors'\n\nawait import('../auth/guards')`],
    ['app/a.ts', `import '#imports'\nimport '~~/shared/errors'`],
    ['layers/chat/app/a.ts', `import '#imports'\nimport 'dexie'\nimport 'nuxt-gatehouse/shared'`],
  ])('%s may %j', async (file, code) => {
    expect(await brokenRules(file, code)).toEqual([])
  })
})

describe('the name Clerk', () => {
  it.each([
    ['server/auth/a.ts', `import '@clerk/nuxt/server'`],
    ['cli/a.ts', `export const isClerk = true`],
    ['app/pages/a.vue', `<template>\n  <ClerkLoaded />\n</template>`],
  ])('is refused in %s', async (file, code) => {
    expect(await brokenRules(file, code)).toEqual(['gatehouse/confined-name'])
  })

  it.each([
    ['server/auth/providers/clerk/a.ts', `import '@clerk/nuxt/server'`],
    ['modules/a.ts', `export const isClerk = true`],
    ['server/auth/a.ts', `// Clerk is one such provider.\nexport {}`],
  ])('is allowed in %s as %j', async (file, code) => {
    expect(await brokenRules(file, code)).toEqual([])
  })
})

it('asks for return types in source, but not of callbacks or in tests', async () => {
  const untyped = `export function one() {\n  return 1\n}`
  expect(await brokenRules('shared/a.ts', untyped)).toEqual(['@typescript-eslint/explicit-function-return-type'])
  expect(await brokenRules('tests/a.ts', untyped)).toEqual([])
  expect(await brokenRules('shared/a.ts', `export const doubled = [1].map(n => n * 2)`)).toEqual([])
})
