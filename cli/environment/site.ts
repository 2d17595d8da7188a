import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { coreSettings } from '../../server/auth/settings/core'
import { parseSettings } from '../../server/auth/settings/parse'
import type { RawSettings } from '../../server/auth/settings/raw'
import { describeSite } from '../../server/auth/settings/site'
import type { Site } from '../../server/auth/settings/site'

export function readSite(env: RawSettings, prefix?: string): Site {
  return describeSite(parseSettings(coreSettings, env).NUXT_PUBLIC_SITE_URL, env.NUXT_APP_BASE_URL, { prefix })
}

/** The site, for a link to one of our pages. Where there is only a build and no Nuxt config, a setting names their prefix. */
export async function readSiteWithPages(rootDir: string, env: RawSettings): Promise<Site> {
  const hasConfig = ['ts', 'mts', 'js', 'mjs'].some(extension => existsSync(join(rootDir, `nuxt.config.${extension}`)))
  if (env.NUXT_PUBLIC_AUTH_PAGES_PREFIX || !hasConfig) return readSite(env, env.NUXT_PUBLIC_AUTH_PAGES_PREFIX)

  const { loadNuxtConfig } = await import('nuxt/kit')
  const config = await loadNuxtConfig({ cwd: rootDir, dotenv: false }) as { gatehouse?: { pages?: { prefix?: string } } }
  return readSite(env, config.gatehouse?.pages?.prefix)
}
