import { setTimeout as sleep } from 'node:timers/promises'
import { issueSetupLink } from '../../server/auth/links/setup-link'
import { describeSite } from '../../server/auth/settings/site'
import { builtInStores } from '../../server/auth/stores/built-in'
import { callerOf } from './api'

/** The store that a running server uses, opened from this process as the CLI would. */
export function openStoreOf(server) {
  return builtInStores.find(item => item.id === (server.env.NUXT_AUTH_STORE ?? 'convex')).create({ settings: server.env })
}

export async function setupLinkOf(server) {
  return issueSetupLink(await openStoreOf(server), describeSite(server.url))
}

/** Has `owner` invite `person` to the owner's own workspace, and `person` accept. */
export async function join(owner, person, role) {
  const { body: { token } } = await owner.post(`/api/workspaces/${owner.workspaceId}/invitations`, { role })
  const { status, text } = await person.post('/api/invitations/accept', { token })
  if (status !== 200) throw new Error(text)
  return person
}

export async function grantTo(server, person, capability) {
  await (await openStoreOf(server)).grant({ actor: { operator: true }, userId: person.userId, capability })
  // Made behind the server's back, so on Convex it takes a moment to be heard.
  while (!(await person.get(`/api/auth/can?permission=${capability}`)).body.allowed) await sleep(20)
  return person
}

/** Makes an API key as `person`, and gives a caller who holds nothing else. */
export async function keyOf(server, person, scopes, { workspaceId = person.workspaceId, expiresInDays = 30 } = {}) {
  const { body, text } = await person.post(`/api/workspaces/${workspaceId}/api-keys`, { name: 'Agent', scopes, expiresInDays })
  if (!body.key) throw new Error(text)
  return { ...callerOf(server, { 'x-api-key': body.key }), ...body }
}
