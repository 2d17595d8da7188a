import { relative } from 'node:path'
import { defineEventHandler } from 'h3'
import { expect, it } from 'vitest'
import { isPermission } from '../../shared/access/roles'
import { ROOT_DIR } from '../support/builds'
import { listRoutes } from '../support/routes'

const declaresAccess = ({ declaration }) => ['public', 'signed-in', 'service'].includes(declaration?.access) || isPermission(declaration?.access)
const routes = await listRoutes()

it.each(routes.map(route => [relative(ROOT_DIR, route.file), route]))('%s declares who may call it', (_file, route) => {
  expect(declaresAccess(route.handler)).toBe(true)
})

it('would notice a plain handler', () => expect(declaresAccess(defineEventHandler(() => 1))).toBe(false))

it('has no public route but these', () => {
  expect(routes.filter(({ handler }) => handler.declaration.access === 'public').map(({ name }) => name).sort()).toEqual([
    'ALL /api/auth/:provider/**',
    'GET /.well-known/jwks.json',
    'GET /.well-known/openid-configuration',
    'GET /api/auth/access',
    'GET /api/auth/can',
    'GET /api/auth/session',
    'GET /api/health',
    'POST /api/auth/can',
  ])
})
