import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url))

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
    projects: ['unit', 'store', 'http'].map(name => ({ extends: true, test: { name, include: [`tests/${name}/**/*.test.ts`] } }))
      .concat({ extends: true, test: { name: 'samples', include: ['docs/samples/**/*.test.ts'] } }),
  },
})
