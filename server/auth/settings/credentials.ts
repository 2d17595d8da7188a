import { z } from 'zod'
import { listSetting } from './fields'
import { defineSettings } from './parse'

export const API_KEY_PREFIX = 'gate_live_'

export const credentialSettings = defineSettings(z.object({
  NUXT_AUTH_SERVICE_KEYS: listSetting('comma-separated secrets')
    .refine(
      keys => keys.every(key => /^[\x21-\x7E]{32,}$/.test(key)),
      'must list secrets of at least 32 characters with no spaces, such as the output of `openssl rand -hex 32`.',
    )
    .refine(keys => !keys.some(key => key.startsWith(API_KEY_PREFIX)), 'holds an API key. Service keys are secrets of their own.')
    .default([]),
  NUXT_AUTH_TOKEN_AUDIENCES: listSetting('the services that may be given tokens').default(['convex']),
  NUXT_AUTH_TOKEN_TEMPLATES: listSetting('the names of your provider\'s token templates').default([]),
}))
