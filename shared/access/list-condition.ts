// What a role and shares grant, as a condition. The server and Convex both write a list's condition here.
import { NEVER } from './conditions'
import type { Condition } from './conditions'
import type { Kind } from './kinds'
import { RESTRICTED_FIELD } from './matches'
import { roleGives } from './own-roles'
import type { HeldRole } from './own-roles'
import { shareGives, UNRESTRICTED } from './records'
import type { HeldShares } from './records'
import type { WorkspacePermission } from './roles'

/** What a member holds in one workspace. */
export interface Holdings {
  workspaceId: string
  role: HeldRole
  /** By kind. */
  shares?: ReadonlyMap<string, HeldShares>
}

export function toListCondition(
  holdings: Holdings,
  permission: WorkspacePermission,
  kind: Kind,
  restrictions: readonly Condition[],
): Condition {
  const ways = listWaysIn(holdings, permission, kind)
  if (ways.length === 0) return NEVER
  const granted = ways.length === 1 ? ways[0]! : { $or: ways }
  return { $and: [{ workspaceId: holdings.workspaceId }, granted, ...restrictions] }
}

function listWaysIn({ role, shares }: Holdings, permission: WorkspacePermission, kind: Kind): Condition[] {
  const ways: Condition[] = roleGives(role, permission) ? [{ [RESTRICTED_FIELD]: { $in: UNRESTRICTED } }] : []
  for (const source of kind.sources) {
    const held = shares?.get(source.kind)
    const ids = held ? listSharedIds(held, permission) : []
    if (ids.length > 0) ways.push({ [source.field]: { $in: ids } })
  }
  return ways
}

/** Shares are replaced and never changed, so a list is right for as long as its shares are cached. */
const sharedIds = new WeakMap<HeldShares, Map<WorkspacePermission, readonly string[]>>()

/** Frozen, since the app's query is handed it and later requests use it too. */
function listSharedIds(shares: HeldShares, permission: WorkspacePermission): readonly string[] {
  const known = sharedIds.get(shares) ?? new Map<WorkspacePermission, readonly string[]>()
  if (!known.has(permission)) {
    const giving = [...shares].filter(([, held]) => held.some(share => shareGives(share, permission)))
    const ids = Object.freeze(giving.map(([id]) => id))
    known.set(permission, ids)
    sharedIds.set(shares, known)
  }
  return known.get(permission)!
}
