import { setResponseHeaders } from 'h3'
import type { H3Event } from 'h3'
import { can } from '../../../shared/access/can'
import type { AccessDecision } from '../../../shared/access/decision'
import { roleGives } from '../../../shared/access/own-roles'
import { listWorkspacePermissions } from '../../../shared/access/roles'
import { err, isGatehouseError } from '../../../shared/errors'
import type { AuthenticatedSession } from '../../../shared/session'
import { CONVEX_AUDIENCE } from '../../../shared/tokens'
import type { AuthTokenBroker, BrokeredToken, TokenRequest } from '../../../shared/tokens'
import { denialError } from '../guards/require'
import { toHttpError } from '../http/http-error'
import { useAuthProvider } from '../providers/selected'
import { useRequestState } from '../session/identify'
import { resolveSessionContext } from '../session/resolve'
import { credentialSettings } from '../settings/credentials'
import { parseSettings } from '../settings/parse'
import { instantiateOnce } from '../settings/registry'
import { isAuthEnabled, selectedProviderId, useSettings, useSite } from '../settings/runtime'
import { useWorkspaceStore } from '../stores/selected'
import { createIssuer } from './issuer'
import type { Issuer } from './issuer'
import { JWKS_CACHE_SECONDS } from './key-schedule'
import { askAboutKinds, isLeftAnyRecord, writeRecordClaim } from './record-claim'

let targets: { audiences: string[], templates: string[] } | undefined

function readTargets(): NonNullable<typeof targets> {
  const settings = parseSettings(credentialSettings, useSettings())
  return { audiences: settings.NUXT_AUTH_TOKEN_AUDIENCES, templates: settings.NUXT_AUTH_TOKEN_TEMPLATES }
}

/** A token for the caller of `event`, or an error that says why there is none. */
export async function brokerToken(event: H3Event, session: AuthenticatedSession, request: TokenRequest): Promise<BrokeredToken> {
  const { providerId: target, template } = request
  const { audiences, templates } = targets ??= readTargets()
  const isAudience = audiences.includes(target)
  const decisions = listWorkspacePermissions()
    .filter(permission => roleGives(session, permission))
    .map(permission => can(session, permission))
  const permissions = decisions.filter(({ allowed }) => allowed).map(({ permission }) => permission)
  const isProviders = template !== undefined && templates.includes(template) && (isAudience || target === selectedProviderId())
  // A service that goes by `sub` or `role` alone would let them in.
  const refusal = permissions.length === 0 ? findRefusal(session, decisions) : undefined
  const isForConvex = target === CONVEX_AUDIENCE && isAudience
  if (refusal && !(isForConvex && await isLeftAnyRecord(session))) throw denialError(refusal)

  if (isProviders) {
    const identity = await (await useRequestState(event)).identity
    const provider = identity && await useAuthProvider()
    if (identity && provider?.getToken) {
      // Only our own token can be held to the records that are left.
      if (refusal) throw denialError(refusal)
      const token = await provider.getToken(identity, template)
      if (token) return token
      throw err('ERR_NO_TOKEN', 'The sign-in provider has no such template, or the session has ended. Use this site\'s routes instead.')
    }
  }
  // A template named like its target is no further choice, so one call serves under every provider.
  else if (template !== undefined && template !== target) {
    throw err('ERR_UNKNOWN_TARGET', 'That template is not listed in NUXT_AUTH_TOKEN_TEMPLATES, or its target is unknown.')
  }
  if (!isAudience) throw err('ERR_UNKNOWN_TARGET', 'That target is not listed in NUXT_AUTH_TOKEN_AUDIENCES.')
  return issueOwnToken(session, target, permissions)
}

/** Why someone with no permission left gets no token. A guest never had one, and is refused only if policies deny every record too. */
function findRefusal(session: AuthenticatedSession, decisions: AccessDecision[]): AccessDecision | undefined {
  const isByPolicy = ({ deniedBy }: AccessDecision): boolean => deniedBy !== 'scope'
  if (decisions.length > 0) return decisions.find(isByPolicy) ?? decisions[0]
  const denials = askAboutKinds(session).map(({ restrictions }) => restrictions.denial)
  return denials.every(denial => denial !== undefined) ? denials.find(isByPolicy) : undefined
}

async function issueOwnToken(session: AuthenticatedSession, audience: string, permissions: string[]): Promise<BrokeredToken> {
  const { user, workspace, role, apiKey, expiresAt } = session
  // No other service can read the shares, and one might take the conditions for a grant.
  const records = audience === CONVEX_AUDIENCE ? writeRecordClaim(session) : undefined
  const claims = { sub: user.id, aud: audience, workspace_id: workspace.id, role, permissions, key_id: apiKey?.id, records }
  // A provider's token may be renewed every minute, so only a key's end bounds ours.
  return (await useIssuer()).sign(claims, apiKey && Date.parse(expiresAt))
}

export function useAuthTokenBroker(event: H3Event): AuthTokenBroker {
  return {
    async getProviderToken(request) {
      const session = await resolveSessionContext(event)
      try {
        return session.authenticated ? (await brokerToken(event, session, request)).token : null
      }
      catch (error) {
        if (isGatehouseError(error) && ['ERR_NO_TOKEN', 'ERR_UNKNOWN_TARGET', 'ERR_FORBIDDEN'].includes(error.code)) return null
        throw toHttpError(event, error)
      }
    },
  }
}

export function useIssuer(): Promise<Issuer> {
  return instantiateOnce(createIssuer, async () => {
    if (!isAuthEnabled() || !useSettings().NUXT_APP_SECRET) {
      throw err('ERR_NO_TOKEN', 'This site issues no tokens, which needs auth on and NUXT_APP_SECRET set. Use its routes instead.')
    }
    return createIssuer(await useWorkspaceStore(), useSettings(), useSite().url)
  })
}

/** For the issuer's public documents. Call it last, so that no error is cached. */
export function publishDocument<Document>(event: H3Event, document: Document): Document {
  setResponseHeaders(event, { 'cache-control': `public, max-age=${JWKS_CACHE_SECONDS}`, 'access-control-allow-origin': '*' })
  return document
}
