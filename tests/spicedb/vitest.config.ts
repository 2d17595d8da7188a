import { defineConfig } from 'vitest/config'
import base from '../../vitest.config.ts'

// `npm run test:spicedb`. The first test also installs SpiceDB.
export default defineConfig({
  ...base,
  test: { ...base.test, projects: undefined, include: ['tests/spicedb/*.test.ts'], testTimeout: 600_000 },
})
