// The routes that `oidc` and `workos` share. They read their queries by hand and refuse none, so the schemas are ours.
import { z } from 'zod'
import { REMEDIES } from '../../../../shared/access/decision'
import { answer } from '../../answer'
import type { ProviderRoutes } from '../../operation'
import { SITE } from '../../samples'

export const callbackQuery = z.object({ code: z.string(), state: z.string(), error: z.string(), iss: z.string() }).partial()
export const CALLBACK_EXAMPLE = { code: 'the-code', state: 'the-state' }

const signInQuery = z.object({
  redirect: z.string().describe('The path on this site to return to.'),
  screen: z.literal('sign-up').describe('Asks the issuer for its sign-up page.'),
  need: z.enum(REMEDIES).describe('Asks the issuer for a new sign-in that meets this.'),
}).partial()

const signedOut = answer(
  'SignedOut',
  z.object({ url: z.string().nullable().describe('Send the browser there, so that the issuer ends its own session.') }),
  { url: 'https://issuer.example.com/logout' },
)

const routes: ProviderRoutes = {
  'GET /sign-in': {
    summary: 'Begin a sign-in at the issuer',
    takes: { access: 'public', query: signInQuery },
    query: { redirect: '/projects' },
    answer: { status: 302, to: 'the issuer, or to a page that explains a failure', location: 'https://issuer.example.com/authorize' },
  },
  'GET /callback': {
    summary: 'Come back from the issuer',
    takes: { access: 'public', query: callbackQuery },
    query: CALLBACK_EXAMPLE,
    answer: { status: 302, to: 'the path in `redirect`, or to a page that explains a failure', location: `${SITE}/projects` },
  },
  'POST /sign-out': { summary: 'Sign out', takes: { access: 'public' }, answer: signedOut },
}

export const routesByProvider = { oidc: routes, workos: routes }
