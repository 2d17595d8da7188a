/** What an app can leave out of its build, by the option that lists those to keep. */
export const BUILT_IN_PARTS = {
  providers: ['clerk', 'local', 'jwt', 'oidc', 'workos'],
  stores: ['convex', 'sqlite', 'postgres'],
  notifiers: ['smtp', 'novu'],
} as const

export type PartKind = keyof typeof BUILT_IN_PARTS
export type PartName<Kind extends PartKind = PartKind> = (typeof BUILT_IN_PARTS)[Kind][number]
export type Parts = Record<PartKind, string[]>
