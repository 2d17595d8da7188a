// @ts-check
import { createConfigForNuxt } from '@nuxt/eslint-config/flat'
import { allowedImports } from './scripts/lint/allowed-imports.mjs'
import { confinedName } from './scripts/lint/confined-name.mjs'

/**
 * What each part may import besides itself. Without `packages` or `virtual`, any package or `#module` will do.
 * @type {import('./scripts/lint/allowed-imports.mjs').Boundary[]}
 */
const LAYOUT = [
  { part: 'shared', folders: [], packages: ['zod'], virtual: [] },
  { part: 'domain', folders: ['shared'], packages: [], virtual: [] },
  {
    part: 'convex',
    folders: ['domain', 'shared', 'layers/chat/backend', 'gatehouse.access'],
    packages: ['convex', 'convex-helpers', '@convex-dev'],
    virtual: [],
  },
  { part: 'server/auth', folders: ['domain', 'shared', 'convex/_generated', 'convex/lib/feed'] },
  { part: 'server/api', folders: ['server/auth', 'shared'] },
  { part: 'server/routes', folders: ['server/auth', 'shared'] },
  { part: 'server/middleware', folders: ['server/auth', 'shared'] },
  { part: 'server/plugins', folders: ['server/auth', 'shared'] },
  { part: 'app', folders: ['shared'] },
  { part: 'layers/chat', folders: ['nuxt-gatehouse'], virtual: ['#imports', '#app', '#components'] },
]

export default createConfigForNuxt({
  features: { stylistic: { semi: false, quotes: 'single', indent: 2 } },
}).append(
  { ignores: ['convex/_generated'] },
  {
    name: 'gatehouse/plugin',
    plugins: { gatehouse: { rules: { 'allowed-imports': allowedImports, 'confined-name': confinedName } } },
  },
  {
    name: 'gatehouse/templates',
    files: ['**/*.vue'],
    rules: {
      'vue/max-attributes-per-line': 'off',
      'vue/multi-word-component-names': 'off',
      'vue/singleline-html-element-content-newline': 'off',
    },
  },
  {
    name: 'gatehouse/return-types',
    files: ['**/*.{ts,vue}'],
    ignores: ['tests/**', 'bench/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    name: 'gatehouse/line-length',
    // A message stays on one line, so that a search finds it.
    ignores: ['tests/**', 'shared/messages/{en,de}/**'],
    rules: { '@stylistic/max-len': ['error', { code: 140 }] },
  },
  {
    name: 'gatehouse/servers-outlive-pages',
    files: ['tests/browser/**'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'test', property: 'afterEach', message: 'It runs while pages are open. Use the atEnd fixture.' },
      ],
    },
  },
  ...LAYOUT.map(boundary => ({
    name: `gatehouse/layout/${boundary.part}`,
    files: [`${boundary.part}/**/*.{js,mjs,cjs,ts,mts,cts,vue}`],
    rules: { 'gatehouse/allowed-imports': /** @type {['error', object]} */ (['error', boundary]) },
  })),
  {
    name: 'gatehouse/clerk-stays-in-its-provider',
    ignores: ['**/providers/clerk/**', 'modules/**', 'tests/**', 'bench/**', 'eslint.config.mjs'],
    rules: { 'gatehouse/confined-name': ['error', { name: 'Clerk', home: 'providers/clerk/ and modules/' }] },
  },
)
