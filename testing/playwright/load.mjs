// @ts-check
// Playwright compiles no TypeScript under node_modules, so jiti does.
import { createJiti } from 'jiti'

/** @type {Promise<typeof import('./index')> | undefined} */
let loading

/** @type {typeof import('./index').signInAs} */
export async function signInAs(...args) {
  loading ??= createJiti(import.meta.url).import('./index')
  return (await loading).signInAs(...args)
}
