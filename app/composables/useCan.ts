import { computed, toValue } from 'vue'
import type { ComputedRef, MaybeRefOrGetter } from 'vue'
import type { AccessDecision, Resource } from '../../shared/access/decision'
import type { Permission } from '../../shared/access/roles'
import { sayGuard } from '../../shared/messages/en/guard'
import { useAccessStore } from '../session/access-store'
import { OWN_DATA_PREFIX } from '../session/rendered'
import { useAskTogether } from '../session/ask-together'
import { useAsyncData } from '#imports'

/** The server's decision, filters included. It is a denial for as long as the answer is unknown. */
export function useDecision(
  permission: MaybeRefOrGetter<Permission>,
  resource?: MaybeRefOrGetter<Resource | undefined>,
): ComputedRef<AccessDecision> {
  const { state } = useAccessStore()
  // On the server nothing is asked after the set-up, so a resource that is missing then needs no data entry.
  const mayNameResource = import.meta.server ? Boolean(toValue(resource)) : resource !== undefined
  const aboutResource = mayNameResource ? useResourceDecision(permission, resource) : undefined

  return computed(() => {
    const name = toValue(permission)
    const { authenticated, decisions, uncheckedMessage } = state.value
    if (!authenticated) {
      return { allowed: false, permission: name, reason: 'unauthenticated', message: decisions['workspace.read']?.message }
    }
    if (!Object.hasOwn(decisions, name)) return { allowed: false, permission: name, reason: 'unknown-permission' }
    return (toValue(resource) ? aboutResource?.value : decisions[name])
      ?? { allowed: false, permission: name, reason: 'forbidden', message: uncheckedMessage ?? sayGuard('denial.unchecked') }
  })
}

export function useCan(permission: MaybeRefOrGetter<Permission>, resource?: MaybeRefOrGetter<Resource | undefined>): ComputedRef<boolean> {
  const decision = useDecision(permission, resource)
  return computed(() => decision.value.allowed)
}

/** A filter may judge each resource on its own, so the server is asked about each. */
function useResourceDecision(
  permission: MaybeRefOrGetter<Permission>,
  resource: MaybeRefOrGetter<Resource | undefined>,
): ComputedRef<AccessDecision | undefined> {
  const { state, refreshCount } = useAccessStore()
  const ask = useAskTogether()
  const query = computed(() => {
    const about = toValue(resource)
    return about && { permission: toValue(permission), kind: about.kind, id: about.id, workspaceId: about.workspaceId }
  })
  // It holds all that the answer depends on, so a change asks again and an old answer is recognized.
  const key = computed(() => `${OWN_DATA_PREFIX}can:${JSON.stringify([query.value, state.value.decisions[toValue(permission)]])}`)

  const { data } = useAsyncData(key, async () => {
    const askedAs = key.value
    const shouldAsk = query.value && state.value.authenticated
    return { askedAs, decision: shouldAsk ? await ask(query.value!) : undefined }
  }, { watch: [refreshCount] })
  return computed(() => data.value?.askedAs === key.value ? data.value.decision : undefined)
}
