import { z } from 'zod'
import { appSecretSetting } from '../../settings/core'
import { switchSetting, textSetting } from '../../settings/fields'
import { defineSettings } from '../../settings/parse'
import { secureUrlSetting } from '../redirect/secure-url'

/** Completes the sentence "NUXT_AUTH_OIDC_ISSUER …". */
export const SHARED_TENANTS_FAULT = 'stands for every Entra tenant, and Gatehouse trusts one issuer. '
  + 'Set it to https://login.microsoftonline.com/TENANT_ID/v2.0, with your directory\'s id, '
  + 'and invite other tenants\' people as its guests.'

const SHARED_TENANTS_URL = /\{tenantid\}|^https:\/\/login\.microsoftonline\.\w+\/(?:common|organizations)(?:\/|$)/i

/** These tie the answer to this browser and client. A request object would override the others from inside. */
const RESERVED_PARAMETERS = new Set([
  'state',
  'nonce',
  'code_challenge',
  'code_challenge_method',
  'redirect_uri',
  'client_id',
  'client_secret',
  'response_type',
  'response_mode',
  'scope',
  'request',
  'request_uri',
])

const parametersSetting = z.string().transform(text => new URLSearchParams(text)).superRefine((parameters, context) => {
  const fault = [...parameters].map(findParameterFault).find(Boolean)
  if (fault) context.addIssue(fault)
})

function findParameterFault([name, value]: [string, string]): string | undefined {
  // Some servers read `State`, `state[]` or `redirect.uri` as the plain name.
  const plainName = name.toLowerCase()
  if (!/^[\w-]+$/.test(name)) return 'must be a query string whose names hold letters, digits, _ and -, like prompt=login&ui_locales=de.'
  if (plainName === 'scope') return 'cannot set scope. Use NUXT_AUTH_OIDC_SCOPES.'
  if (RESERVED_PARAMETERS.has(plainName)) return `cannot set ${plainName}, on which the safety of a sign-in rests.`
  if (name === 'max_age' && !/^\d{1,9}$/.test(value)) return 'must give max_age as a number of seconds.'
  return undefined
}

const schema = z.object({
  NUXT_APP_SECRET: appSecretSetting,
  NUXT_AUTH_OIDC_ISSUER: secureUrlSetting('the issuer\'s URL, without /.well-known/openid-configuration')
    .refine(url => !SHARED_TENANTS_URL.test(url), SHARED_TENANTS_FAULT),
  NUXT_AUTH_OIDC_CLIENT_ID: textSetting('the id of the client that you registered with the issuer'),
  NUXT_AUTH_OIDC_CLIENT_SECRET: z.string().optional(),
  NUXT_AUTH_OIDC_SCOPES: z.string().transform(text => [...new Set(['openid', ...text.split(/[\s,]+/).filter(Boolean)])]).optional(),
  NUXT_AUTH_OIDC_PARAMS: parametersSetting.optional(),
  NUXT_AUTH_TRUST_EMAIL: switchSetting().default(false),
})

export type OidcSettings = z.output<typeof schema>

export const oidcSettings = defineSettings(schema)
