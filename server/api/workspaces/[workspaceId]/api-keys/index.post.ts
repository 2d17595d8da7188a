import { apiKeyForm } from '../../../../../shared/input'
import { defineAuthorizedHandler } from '../../../../auth/guards/authorized-handler'
import { assertCanHandOut } from '../../../../auth/guards/require'
import { createApiKeySecret } from '../../../../auth/session/api-key'
import { useWorkspaceStore } from '../../../../auth/stores/selected'

const DAY_MS = 24 * 60 * 60 * 1000

const route = { access: 'signed-in', body: apiKeyForm, writeLimit: 'audited' } as const

export default defineAuthorizedHandler(route, async (event, { session, actor, body: { name, scopes, expiresInDays } }) => {
  assertCanHandOut(event, session, scopes)
  const store = await useWorkspaceStore()
  const { key, keyHash, hint } = createApiKeySecret()
  const lifeMs = expiresInDays === null ? null : expiresInDays * DAY_MS
  const form = { name, scopes, keyHash, hint, lifeMs, hasSecondFactor: session.hasSecondFactor }
  return { ...await store.createApiKey({ actor, workspaceId: session.workspace.id, ...form }), key }
})
