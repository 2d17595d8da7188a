/** Earlier releases let a request get round route rules, and can show one visitor's cached payload to another. */
export const LOWEST_NUXT_VERSION = '4.5.1'

/** A sentence that names the upgrade, if this version of Nuxt needs one. */
export function findNuxtVersionFault(version: string): string | undefined {
  const [release = ''] = version.split('-')
  if (release.localeCompare(LOWEST_NUXT_VERSION, 'en', { numeric: true }) >= 0) return undefined
  return `Gatehouse needs Nuxt ${LOWEST_NUXT_VERSION} or later, and this app has ${version}. `
    + 'Earlier versions can bypass route rules and leak cached payloads. Upgrade with: npx nuxt upgrade --dedupe'
}
