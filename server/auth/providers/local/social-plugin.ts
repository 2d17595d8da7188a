// Better Auth's providers speak the protocol. This fits what they bring back to our accounts, before Better Auth acts on it.
import { AsyncLocalStorage } from 'node:async_hooks'
import type { BetterAuthOptions, BetterAuthPlugin } from 'better-auth'
import { getOAuthState } from 'better-auth/api'
import type { OAuth2UserInfo, OAuthProvider } from 'better-auth/oauth2'
import { socialProviderList } from 'better-auth/social-providers'
import { isValidEmail, normalizeEmail } from '../../../../shared/email'
import { authError, err } from '../../../../shared/errors'
import { localForms } from '../../../../shared/local-account'
import type { RawSettings } from '../../settings/raw'
import { useSite } from '../../settings/runtime'
import { beforeDeadline } from '../outage'
import { nameIssuerError } from '../redirect/issuer-errors'
import { reportSparingly } from '../refusal-log'
import { callbackUrlOf, takeSocialProviders } from './social-providers'
import type { SocialProviderItem } from './social-providers'
import { toStoredAddress } from './stored-address'

/** Who a provider says has come back from it. */
export interface SocialIdentity {
  providerId: string
  subject: string
  /** Null if the provider gave none that mail could reach. */
  address: string | null
  isAddressVerified: boolean
  /** The user who set out to connect this identity, if it is not a sign-in. */
  connectingUserId: string | undefined
}

/** One request to a callback. */
export interface Arrival {
  /** Asked before anything is written, and outside any transaction. Better Auth goes on only if it answers true. */
  admit: (identity: SocialIdentity) => Promise<boolean>
  identity?: SocialIdentity
  /** Set by `admit`, if the identity may have a new account. */
  isNewcomer?: boolean
}

export const arrivals: AsyncLocalStorage<Arrival> = new AsyncLocalStorage()

const MAX_PROVIDER_WAIT_MS = 10_000
/** Better Auth wants an address even of someone whom it knows by their connection. No account can have this one. */
const NO_ADDRESS = toStoredAddress('')
/** We never call a provider on a user's behalf, so its tokens would only be something to steal. */
const NO_TOKENS = { accessToken: null, refreshToken: null, idToken: null, accessTokenExpiresAt: null, refreshTokenExpiresAt: null }

interface SocialSetup {
  socialProviders: BetterAuthOptions['socialProviders']
  account: BetterAuthOptions['account']
  plugin: BetterAuthPlugin
}

export function createSocialSetup(settings: RawSettings): SocialSetup {
  const items = takeSocialProviders(settings)
  items.forEach(requireUsable)
  const labels = new Map<string, string | undefined>(items.map(({ id, label }) => [id, label]))

  return {
    socialProviders: Object.fromEntries(items.map(({ id, options }) => {
      // A provider must not rewrite an account's address: that takes a link to the new one.
      return [id, { ...options, redirectURI: callbackUrlOf(useSite(), id), overrideUserInfoOnSignIn: false }]
    })),
    account: {
      // Encrypted, in the browser. A visitor who only sets out writes no row.
      storeStateStrategy: 'cookie',
      updateAccountOnSignIn: false,
      // An address never joins two accounts. Someone who is signed in may connect an identity whatever its address.
      accountLinking: { disableImplicitLinking: true, allowDifferentEmails: true, trustedProviders: [...labels.keys()] },
      additionalFields: { address: { type: 'string', required: false, input: false } },
    },
    plugin: {
      id: 'gatehouse-social',
      init: ({ socialProviders }) => ({
        context: { socialProviders: socialProviders.map(provider => supervise(provider, labels.get(provider.id))) },
        options: { databaseHooks },
      }),
    },
  }
}

function requireUsable({ id, options }: SocialProviderItem): void {
  if (!socialProviderList.includes(id)) {
    throw err('ERR_SETTINGS', `Better Auth has no social provider "${id}". Choose one of: ${socialProviderList.join(', ')}.`)
  }
  const given: Record<string, unknown> = { ...options }
  // TikTok has a key in place of an id, and a public client has no secret.
  const idOption = 'clientKey' in given ? 'clientKey' : 'clientId'
  const needed = 'clientSecret' in given ? [idOption, 'clientSecret'] : [idOption]
  const missing = needed.find(name => !given[name])
  if (missing) throw err('ERR_SETTINGS', `The social provider "${id}" was registered with no ${missing}.`)
}

const databaseHooks: BetterAuthOptions['databaseHooks'] = {
  user: {
    // An identity that was admitted as known may have been disconnected since.
    create: { before: async () => arrivals.getStore()?.isNewcomer !== false },
  },
  account: {
    create: {
      async before() {
        const address = arrivals.getStore()?.identity?.address ?? null
        return { data: { ...NO_TOKENS, address } }
      },
    },
    update: { before: async () => ({ data: NO_TOKENS }) },
  },
}

function supervise(provider: OAuthProvider, label = provider.name): OAuthProvider {
  return {
    ...provider,
    name: label,
    allowIdpInitiated: false,
    validateAuthorizationCode: request => ask(provider, 'redeem a code', provider.validateAuthorizationCode(request)),
    async getUserInfo(tokens) {
      const answer = await ask(provider, 'say who signed in', provider.getUserInfo(tokens))
      const arrival = arrivals.getStore()
      const state = await getOAuthState()
      // A provider learns the state of a visit to it, and must not be able to finish that visit at another's callback.
      if (!answer || !arrival || state?.providerId !== provider.id) return null

      const address = readAddress(answer.user)
      const isAddressVerified = address !== null && String(answer.user.emailVerified) === 'true'
      const subject = String(await provider.accountSubject({ tokens, profile: answer.data }))
      arrival.identity = { providerId: provider.id, subject, address, isAddressVerified, connectingUserId: state.link?.userId }
      if (!await arrival.admit(arrival.identity)) return null

      const name = localForms.rename.safeParse({ name: answer.user.name }).data?.name ?? address?.split('@')[0]
      const email = address === null ? NO_ADDRESS : toStoredAddress(address)
      return { data: answer.data, user: { name, email, emailVerified: isAddressVerified } }
    },
  }
}

/** Better Auth makes up an address under `.invalid` for a provider that has none. */
function readAddress({ email }: OAuth2UserInfo): string | null {
  const address = typeof email === 'string' ? normalizeEmail(email) : ''
  return isValidEmail(address) && !address.endsWith('.invalid') ? address : null
}

/** Null if the provider fails, which the operator is told. Of its answer only the error's code is logged: the rest may quote a token. */
async function ask<Answer>(provider: OAuthProvider, task: string, request: Promise<Answer | null>): Promise<Answer | null> {
  let reason = 'it refused'
  try {
    const answer = await beforeDeadline(request, MAX_PROVIDER_WAIT_MS, () => new Error('Too late.'))
    if (answer) return answer
  }
  catch (failure) {
    const { error: code } = Object(failure) as { error?: unknown }
    reason = typeof code === 'string' ? `it answered ${nameIssuerError({ code })}` : 'it gave no usable answer'
  }
  const message = `${provider.name} did not ${task}: ${reason}. Check its client id and secret, and that it can be reached.`
  reportSparingly(`${provider.id} ${task}`, authError('provider', message))
  return null
}
