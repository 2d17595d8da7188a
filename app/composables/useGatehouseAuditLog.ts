import { joinURL, withQuery } from 'ufo'
import { computed, ref } from 'vue'
import type { ComputedRef, Ref } from 'vue'
import type { AuditEntry } from '../../shared/audit'
import type { Wording } from '../../shared/messages/wording'
import { MAX_PAGE_SIZE } from '../../shared/page'
import type { Page } from '../../shared/page'
import type { UserLabel } from '../../shared/people'
import { describeActor, describeChange } from '../session/audit-text'
import { usePagedList } from '../session/use-paged-list'
import type { PagedList } from '../session/use-paged-list'
import { denialOf, useSeat, useWorkspaceId, workspaceApiOf } from '../session/workspace-api'
import { useCan, useDecision } from './useCan'
import { useRuntimeConfig } from '#imports'

/** `from` and `before` are ISO times. */
export type GatehouseAuditQuery = Partial<Record<'actorId' | 'action' | 'from' | 'before', string>>

export interface UseGatehouseAuditLog {
  list: PagedList<AuditEntry>
  /** A switch of workspace empties it. */
  filter: Ref<GatehouseAuditQuery>
  /** Downloads all that the filter matches. */
  csvUrl: ComputedRef<string>
  /** People to filter by, or none if this user may not list them. */
  listPeople: () => Promise<UserLabel[]>
  /** An entry as a sentence. `t` comes from `useGatehouseText`. */
  describe: (entry: AuditEntry, t: Wording) => string
}

/** The audit log of this tab's workspace, or with `site` that of the whole deployment. */
export function useGatehouseAuditLog({ site = false }: { site?: boolean } = {}): UseGatehouseAuditLog {
  const { baseURL } = useRuntimeConfig().app
  const workspaceId = useWorkspaceId()
  const mayRead = useDecision(site ? 'deployment.audit.read' : 'admin.access')
  const mayListPeople = useCan(site ? 'deployment.users.manage' : 'workspace.read')
  const api = computed(() => site ? '/api/admin' : workspaceApiOf(workspaceId.value))
  const filter = ref<GatehouseAuditQuery>({})
  useSeat(() => filter.value = {})

  return {
    list: usePagedList<AuditEntry>(() => `${api.value}/audit`, { filter, denial: () => denialOf(mayRead.value) }),
    filter,
    csvUrl: computed(() => withQuery(joinURL(baseURL, api.value, 'audit.csv'), filter.value)),
    async listPeople() {
      if (!mayListPeople.value) return []
      return (await $fetch<Page<UserLabel>>(`${api.value}/${site ? 'users' : 'members'}`, { query: { limit: MAX_PAGE_SIZE } })).items
    },
    describe: (entry, t) => t('entry.sentence', { actor: describeActor(entry, t), change: describeChange(entry, t) }),
  }
}
