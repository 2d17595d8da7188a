import { signInAs, stranger } from 'nuxt-gatehouse/testing'
import { expect, it } from 'vitest'

it('gives reports to an analyst, and to no viewer or stranger', async () => {
  const analyst = await signInAs('analyst', { workspaceName: 'Sales' })
  const viewer = await signInAs('viewer', { workspaceId: analyst.workspaceId })

  expect((await analyst.get('/api/reports')).body).toEqual({ workspace: 'Sales', role: 'analyst' })
  expect((await viewer.get('/api/reports')).status).toBe(403)
  expect((await stranger.get('/api/reports')).status).toBe(401)
})
