import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { PART, SLOW_VITEST_FILES } from './tests/slow'

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url))

const FILES_BY_PROJECT = PART === 'slow'
  ? { slow: SLOW_VITEST_FILES }
  : {
      ...Object.fromEntries(['unit', 'store', 'http'].map(name => [name, [`tests/${name}/**/*.test.ts`]])),
      samples: ['docs/samples/**/*.test.ts'],
    }

export default defineConfig({
  // The root tsconfig.json points into `.nuxt/`, which tests do not need.
  oxc: { tsconfig: false } as object,
  resolve: {
    alias: { 'nitropack/runtime': here('testing/outside-nitro.ts') },
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // One more than the cores of CI, since much of a test is waiting for a server.
    maxWorkers: 3,
    expect: { requireAssertions: true, poll: { timeout: 20_000 } },
    exclude: PART === 'quick' ? SLOW_VITEST_FILES : [],
    projects: Object.entries(FILES_BY_PROJECT).map(([name, include]) => ({ extends: true, test: { name, include } })),
  },
})
