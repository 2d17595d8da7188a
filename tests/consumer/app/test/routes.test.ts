import { can } from 'nuxt-gatehouse/server'
import { buildSession, signInAs, stranger } from 'nuxt-gatehouse/testing'
import { expect, it } from 'vitest'
import { notesOf } from '../server/utils/notes'

it('imports the server API', () => {
  expect(can(buildSession({ role: 'viewer' }), 'workspace.write').allowed).toBe(false)
})

it('shares notes within a workspace, and with nobody else', async () => {
  const owner = await signInAs('owner')
  const [editor, outsider] = [await signInAs('editor', { workspaceId: owner.workspaceId }), await signInAs('owner')]

  expect(await editor.post('/api/notes', { text: 'Plan' })).toMatchObject({ status: 201, body: { position: 0 } })
  expect(notesOf(owner.workspaceId)).toEqual(['Plan'])
  expect((await owner.get('/api/notes/0')).body).toEqual({ text: 'Plan' })
  expect(await outsider.get('/api/notes/0')).toMatchObject({ status: 404, body: { message: 'There is no such note.' } })
  expect((await outsider.fetch('/api/notes/0', { headers: { 'x-workspace-id': owner.workspaceId } })).status).toBe(403)
  expect(await editor.post('/api/notes', { text: 1 })).toMatchObject({ status: 400, body: { data: { code: 'ERR_INVALID_INPUT' } } })
})

it('has the routes of Gatehouse too, so a member can lose access', async () => {
  const owner = await signInAs('owner')
  const viewer = await signInAs('viewer', { workspaceId: owner.workspaceId })
  const members = `/api/workspaces/${owner.workspaceId}/members`

  expect((await owner.get(members)).body).toMatchObject({ items: { length: 2 } })
  expect((await viewer.get('/api/hello')).status).toBe(200)
  await owner.delete(`${members}/${viewer.userId}`)
  expect((await viewer.get('/api/hello')).status).toBe(403)
})

it('asks the policies, and knows the capabilities', async () => {
  const [frozen, payer] = [await signInAs('owner', { workspaceName: 'Frozen' }), await signInAs('viewer', { capabilities: ['billing.manage'] })]
  expect(await frozen.get('/api/reports')).toMatchObject({ status: 403, body: { message: 'This workspace is frozen.' } })
  expect([(await frozen.get('/api/billing')).status, (await payer.get('/api/billing')).status]).toEqual([403, 200])
})

it('refuses a role or a workspace that is not there, and has no route that the app lacks', async () => {
  // @ts-expect-error: a misspelt role
  await expect(signInAs('analist')).rejects.toThrow(/role.*analyst/)
  await expect(signInAs('viewer', { workspaceId: 'none' })).rejects.toThrow('There is no workspace none')
  expect((await stranger.get('/api/nothing')).status).toBe(404)
})
