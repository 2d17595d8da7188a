// `npm run test:mutation`: breaks each rule in turn, and lists the breaks that no test notices.
export default {
  mutate: ['shared/access/**/*.ts', 'shared/policies/**/*.ts', 'domain/**/*.ts'],
  testRunner: 'vitest',
  vitest: { configFile: 'tests/mutation/vitest.config.ts', related: false },
  // Code that runs on import is the declarations. Pinned migrations hold the tables, and each would need the whole suite.
  ignoreStatic: true,
  // Nearly all are messages, and an emptied name of a permission or a role can only deny.
  mutator: { excludedMutations: ['StringLiteral'] },
  ignorePatterns: ['/.nuxt', '/.output', '/.test', '/.data', '/app', '/bench', '/docs'],
  tsconfigFile: 'tests/tsconfig.json',
  disableTypeChecks: false,
  tempDirName: '.test/stryker',
  incremental: true,
  incrementalFile: '.test/mutation/incremental.json',
  reporters: ['progress-append-only', 'clear-text', 'json'],
  clearTextReporter: { reportTests: false, logTests: false, reportMutants: true },
  jsonReporter: { fileName: '.test/mutation/report.json' },
  concurrency: 2,
  // Stryker counts a timeout as a kill, so a busy machine must not cause one.
  timeoutMS: 40_000,
  dryRunTimeoutMinutes: 15,
}
