import { getQuery, sendRedirect } from 'h3'
import type { H3Event } from 'h3'
import { err } from '../../../../shared/errors'
import { inEnglish } from '../../../../shared/messages/english'
import { PASSWORD_PROVIDER_ID, socialForms } from '../../../../shared/social-sign-in'
import type { SocialProvider } from '../../../../shared/social-sign-in'
import { finishInBackground } from '../../hosting/background'
import { readLimitedBody } from '../../http/body'
import { namedLocaleOf } from '../../http/language'
import { readHeader } from '../../http/request'
import { createSharedLimit } from '../../http/shared-limit'
import { useSite } from '../../settings/runtime'
import type { ProviderRoute } from '../provider'
import { requireRightToChange } from './factor-changes'
import { forwardForAnswer } from './forward'
import { sendWayInNotice } from './mail'
import { MINUTE_MS, readForm } from './route-context'
import type { RouteContext } from './route-context'
import { deleteSessions, otherThan } from './session-rows'
import { finishTrip, toCallbackQuery } from './social-callback'
import { callbackUrlOf } from './social-providers'
import { keepTrip } from './social-trip'
import type { Trip } from './social-trip'
import { addPassword, listAccounts, removeWayIn } from './ways-in'

/** Signing in through a social provider, and the connections that it rests on. */
export async function createSocialRoutes(context: RouteContext): Promise<Record<string, ProviderRoute>> {
  const { auth, requireUser, limitCalls } = context
  const { socialProviders } = await auth.$context
  const providers: SocialProvider[] = socialProviders.map(({ id, name }) => ({ id, label: name }))
  // Each connection sends a mail, to an address that may be a stranger's. Limiting the mail itself would let a thief silence it.
  const connects = createSharedLimit(inEnglish('limit.attempts'), { connectsByUser: { max: 10, windowMs: 60 * MINUTE_MS } })

  /** The page then goes to `url` itself. No form is posted there, so an app's `form-action` has nothing to refuse. */
  async function setOut(event: H3Event, path: string, { provider, ...trip }: Trip & { provider: string }): Promise<object> {
    if (!providers.some(({ id }) => id === provider)) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchSocialProvider'))
    refuseOtherLoopbackName(event)
    const body = { provider, additionalData: { providerId: provider } }
    const { url } = await forwardForAnswer<{ url: string }>(auth, event, path, body)
    keepTrip(event, provider, { ...trip, locale: namedLocaleOf(event) })
    return { url, redirect: true }
  }

  const callbacks = providers.flatMap((provider): [string, ProviderRoute][] => [
    [`GET /callback/${provider.id}`, async (event) => {
      const nextUrl = await finishTrip(context, event, provider, toCallbackQuery(getQuery(event)))
      await sendRedirect(event, nextUrl)
    }],
    [`POST /callback/${provider.id}`, event => repeatAsGet(event, provider)],
  ])

  return {
    ...Object.fromEntries(callbacks),
    'GET /social-providers': () => ({ providers }),
    'POST /sign-in/social': async (event) => {
      const form = await readForm(event, socialForms.signIn)
      limitCalls(event, '/sign-in/social')
      return setOut(event, '/sign-in/social', form)
    },
    'GET /list-accounts': async event => listAccounts(auth, (await requireUser(event)).id),
    'POST /link-social': async (event) => {
      const form = await readForm(event, socialForms.connect)
      const { user } = await requireRightToChange(context, event)
      await connects.spend({ connectsByUser: user.id })
      return setOut(event, '/link-social', form)
    },
    'POST /unlink-account': async (event) => {
      const { accountId } = await readForm(event, socialForms.disconnect)
      const { session, user } = await requireRightToChange(context, event)
      const accounts = await listAccounts(auth, user.id)
      const connection = accounts.find(({ id, providerId }) => id === accountId && providerId !== PASSWORD_PROVIDER_ID)
      const wasRemoved = connection && await removeWayIn(auth, user.id, { model: 'account', id: accountId })
      if (!wasRemoved) throw err('ERR_NOT_FOUND', inEnglish('error.noSuchConnection'))
      // Whoever else could sign in that way must not stay in.
      const cameThatWay = { field: 'signInMethod', value: connection.providerId }
      await deleteSessions(await auth.$context, user.id, cameThatWay, otherThan(session.sessionId!))
      const provider = providers.find(({ id }) => id === connection.providerId)?.label ?? connection.providerId
      await finishInBackground(sendWayInNotice('disconnected', user.email!, namedLocaleOf(event), provider))
      return { ok: true }
    },
    'POST /set-password': async (event) => {
      const { newPassword } = await readForm(event, socialForms.setPassword)
      const { user } = await requireRightToChange(context, event)
      limitCalls(event, '/set-password')
      await addPassword(auth, user.id, newPassword)
      await finishInBackground(sendWayInNotice('passwordSet', user.email!, namedLocaleOf(event)))
      return { ok: true }
    },
  }
}

/** The provider sends people back to the site's own name, where a cookie that was set under the other would be missing. */
function refuseOtherLoopbackName(event: H3Event): void {
  const site = useSite()
  const origin = readHeader(event, 'origin') ?? site.origin
  const isOtherName = origin !== site.origin && site.origins.includes(origin)
  if (isOtherName) throw err('ERR_INVALID_INPUT', inEnglish('error.otherHost', { site: site.url }))
}

/** Apple answers with a form, which comes from another site and so without our cookies. The redirect brings them. */
async function repeatAsGet(event: H3Event, provider: SocialProvider): Promise<void> {
  const form = new URLSearchParams((await readLimitedBody(event)).toString())
  const query = toCallbackQuery(Object.fromEntries(form))
  await sendRedirect(event, `${callbackUrlOf(useSite(), provider.id)}?${query}`, 303)
}
