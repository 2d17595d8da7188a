import { signInAs, stranger } from 'nuxt-gatehouse/testing'
import { expect, it } from 'vitest'

it('shows a todo to its workspace alone, and lets no viewer add one', async () => {
  const editor = await signInAs('editor')
  const viewer = await signInAs('viewer', { workspaceId: editor.workspaceId })
  const outsider = await signInAs('owner')
  await editor.post('/api/todos', { title: 'Buy milk' })

  expect((await viewer.get('/api/todos')).body).toMatchObject([{ title: 'Buy milk' }])
  expect((await outsider.get('/api/todos')).body).toEqual([])
  expect((await viewer.post('/api/todos', { title: 'Sell milk' })).status).toBe(403)
  expect((await stranger.get('/api/todos')).status).toBe(401)
})
