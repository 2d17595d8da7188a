// `nuxt-gatehouse/policy`: for the files in `server/policies/`. It needs no server, so a test can import them.
export { definePolicy, demandRecentSignIn } from './define'
export type { FactCaching, Policy, PolicyOption, PolicyQuestion, RecordPolicy, WhereQuestion } from './define'
