// What `npm test` leaves to `npm run test:slow`. Most start many servers or commands, or build an app of their own.
export const SLOW_VITEST_FILES = [
  'tests/http/{clerk-outages,closed-site,connections,convex-records,faults,fuzz,instances,issuer-recipes,matrix,outages,own-account,revocation,startup,transfer}.test.ts',
  'tests/unit/cli-commands.test.ts',
  'tests/store/{export,import}.test.ts',
]

export const SLOW_BROWSER_FILES = /\/(?:accessibility|assurance|consumer|convex-deploy|launcher|nginx|social)\.spec\.ts$/

/** `quick` or `slow`. Unset, as when a test is run by its name, every file is found. */
export const PART = process.env.GATEHOUSE_TEST_PART
