import { computed, reactive, toRefs, toValue } from 'vue'
import type { ComputedRef, MaybeRefOrGetter } from 'vue'
import type { RecordKind, RecordRole } from '../../shared/access/kinds'
import type { Candidates, Share, ShareOffer } from '../../shared/sharing'
import { useAccessStore } from '../session/access-store'
import { usePagedAnswer } from '../session/use-paged-list'
import type { PagedList } from '../session/use-paged-list'
import { askWorkspace, changeWorkspace, denialOf, useWorkspaceId, workspaceApiOf } from '../session/workspace-api'
import { useDecision } from './useCan'

/** A share, a candidate, or an object with one of these ids. */
export type GatehouseGrantee = Pick<Share, 'userId' | 'groupId'>

export interface UseGatehouseShares<Kind extends RecordKind = RecordKind> {
  list: PagedList<Share>
  givableRoles: ComputedRef<RecordRole<Kind>[]>
  /** Why no role can be given, to someone who sees the list. */
  obstacle: ComputedRef<string | undefined>
  /** The roles that an owner lacks on a restricted record, and may take. */
  takeoverRoles: ComputedRef<RecordRole<Kind>[]>
  canUnshare: (share: Share) => boolean
  /** Members and groups to share with. */
  search: (text: string) => Promise<Candidates>
  /** Also changes the role of a share that exists. */
  share: (grantee: GatehouseGrantee, role: RecordRole<Kind>) => Promise<void>
  unshare: (grantee: GatehouseGrantee) => Promise<void>
  takeOver: (role: RecordRole<Kind>) => Promise<void>
}

/** The shares of one record of this tab's workspace. */
export function useGatehouseShares<Kind extends RecordKind>(
  record: MaybeRefOrGetter<{ kind: Kind, id: string | number }>,
): UseGatehouseShares<Kind> {
  const access = useAccessStore()
  const workspaceId = useWorkspaceId()
  const mayRead = useDecision('workspace.read')
  const ownId = computed(() => access.state.value.session?.user.id)
  const path = computed(() => {
    const { kind, id } = toValue(record)
    return `/shares/${encodeURIComponent(kind)}/${encodeURIComponent(id)}`
  })
  // A share may be what lets this user share, so only the server can refuse a member.
  const denial = (): string | undefined => workspaceId.value ? undefined : denialOf(mayRead.value)
  const { list, answer } = usePagedAnswer<Share, ShareOffer>(() => workspaceApiOf(workspaceId.value) + path.value, { denial })
  const refusal = computed(() => answer.value?.code === 'ERR_FORBIDDEN' ? list.error : undefined)

  async function change(method: 'PUT' | 'DELETE', query: string, body?: object): Promise<void> {
    await changeWorkspace(workspaceId.value, method, path.value + query, body)
    // The change may be to this user's own access, which each `useCan` must then ask about again.
    await Promise.all([list.refresh(), access.refresh()])
  }

  function unshare({ userId, groupId = '' }: GatehouseGrantee): Promise<void> {
    return change('DELETE', `?${new URLSearchParams(userId === undefined ? { groupId } : { userId })}`)
  }

  return {
    list: reactive({
      ...toRefs(list),
      error: computed(() => refusal.value ? undefined : list.error),
      denial: computed(() => refusal.value ?? list.denial),
    }) as PagedList<Share>,
    givableRoles: computed(() => (answer.value?.givableRoles ?? []) as RecordRole<Kind>[]),
    obstacle: computed(() => answer.value?.obstacle ?? undefined),
    takeoverRoles: computed(() => (answer.value?.takeoverRoles ?? []) as RecordRole<Kind>[]),
    canUnshare: ({ userId, role }) => userId === ownId.value || answer.value?.lockedRoles?.includes(role) === false,
    search: search => askWorkspace<Candidates>(workspaceId.value, `${path.value}/candidates`, { search }),
    share: ({ userId, groupId }, role) => change('PUT', '', { userId, groupId, role }),
    unshare,
    takeOver: role => change('PUT', '', { userId: ownId.value, role }),
  }
}
