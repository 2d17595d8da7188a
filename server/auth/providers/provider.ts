import type { H3Event } from 'h3'
import type { ProviderSession } from '../../../shared/identity'
import type { BrokeredToken } from '../../../shared/tokens'
import type { RawSettings } from '../settings/raw'
import type { RegistryItem } from '../settings/registry'

export type ProviderRoute = (event: H3Event) => unknown

export interface AuthProvider {
  name: string
  /**
   * Who sent the request, or null for a missing, bad or expired credential. Throw when you cannot tell:
   * that answers 503. A provider may answer a page request itself, as with `sendRedirect`, and return null.
   */
  getSession: (event: H3Event) => ProviderSession | null | Promise<ProviderSession | null>
  /**
   * Asked in place of `getSession` while a socket or event stream is open: what `session` is now, or null once it has ended.
   * No cookie reaches the browser by then, so a provider whose `getSession` renews one needs this.
   */
  confirmSession?: (event: H3Event, session: ProviderSession) => ProviderSession | null | Promise<ProviderSession | null>
  /**
   * The provider's sign-in flows and webhooks, keyed like `POST /webhook` and served under `/api/auth/<id>`.
   * They are public: each one authenticates its own caller.
   */
  routes?: Readonly<Record<string, ProviderRoute>>
  /** Called in place of `getSession` for a request with an API key or a shared response, to set up `event.context`. */
  markSignedOut?: (event: H3Event) => void
  /** The provider's own token for another service, or null if it has no such template. */
  getToken?: (session: ProviderSession, template: string) => Promise<BrokeredToken | null>
  /** What the provider keeps of a person, for `signIn` in their own export. Plain JSON, with no secret. */
  exportAccount?: (providerUserId: string) => Promise<object>
  /** Asked before the caller erases their own account, or resets anyone's factors. Throw if this session is not proof enough. */
  confirmOwner?: (event: H3Event) => Promise<void>
  /** Request headers that `getSession` reads, besides `cookie` and `authorization`, in lower case. */
  credentialHeaders?: readonly string[]
}

export type AuthProviderFactory = (context: { settings: RawSettings }) => AuthProvider | Promise<AuthProvider>

export type AuthProviderRegistryItem = RegistryItem<AuthProviderFactory>
