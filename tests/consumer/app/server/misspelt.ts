// Never run: `nuxt typecheck` fails on any of these lines that is not an error.
import type { Role } from 'nuxt-gatehouse/server'

export const role: Role = 'analyst'

// @ts-expect-error no such permission
export const route = defineAuthorizedHandler('reports.exprot', () => 'never')

export const check = defineAuthorizedHandler('billing.manage', (_event, { session }) => {
  // @ts-expect-error no such capability
  return can(session, 'billing.mange')
})

export const year = defineAuthorizedHandler({ access: 'workspace.read', record: { kind: 'report', param: 'id' } }, (event, { session, record }) => {
  // @ts-expect-error no such kind
  can(session, 'workspace.read', { kind: 'reprot' })
  // @ts-expect-error no such role of that kind
  void shareWithCreator(event, { kind: 'report', id: record.id }, 'writer')
  // @ts-expect-error no such field
  return record.year + record.month
})

export const recent = definePolicy({ id: 'recent', kind: 'report', where: () => ({ year: { $gte: 2020 } }) })
// @ts-expect-error no such field
export const misspelt = definePolicy({ id: 'misspelt', kind: 'report', where: () => ({ yaer: 2020 }) })
