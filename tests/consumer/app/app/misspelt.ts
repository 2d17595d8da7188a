// Never run: `nuxt typecheck` fails on any of these lines that is not an error.
import type { PageMeta } from 'nuxt/app'

export function useMisspeltNames() {
  useCan('billing.manage')
  // @ts-expect-error no such permission
  useCan('reports.exprot')
  // @ts-expect-error no such kind
  useCan('workspace.read', { kind: 'reprot', id: '1' })
  // @ts-expect-error no such role
  return useSessionContext().role.value === 'analist'
}

// @ts-expect-error no such permission
export const meta: PageMeta = { auth: { permission: 'reports.exprot' } }
