import { join } from 'node:path'
import { defineConfig } from 'vitest/config'
import base from '../../vitest.config'

const OPENER = join(import.meta.dirname, 'open.ts')

/** The tests that run the rules in this process. The rules are the same on every store, so SQLite stands for all. */
export default defineConfig({
  ...base,
  resolve: { alias: { ...base.resolve.alias, './open': OPENER, '../store/open': OPENER } },
  test: {
    ...base.test,
    projects: undefined,
    isolate: false,
    include: [
      'tests/store/{conformance,rules,losing-access,standing,reclaiming,audit,erasure,erasure-reach,crowded-site,sharing}.test.ts',
      'tests/unit/{can,hook-laws,policies,asking-policies,request-scope,limits,record-decisions,record-policies,record-listing,own-roles}.test.ts',
    ],
  },
})
