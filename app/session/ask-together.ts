import { MAX_CHECKS } from '../../shared/access/decision'
import type { AccessDecision } from '../../shared/access/decision'
import { useNuxtApp, useRequestFetch } from '#imports'

export interface Check {
  permission: string
  kind: string
  id?: string
  workspaceId?: string
}

type Ask = (check: Check) => Promise<AccessDecision>

interface Batch {
  checks: Check[]
  decisions: Promise<AccessDecision[]>
}

const askersByApp = new WeakMap<object, Ask>()

/** Asks the server about a resource. All that one render asks goes in one request. */
export function useAskTogether(): Ask {
  const app = useNuxtApp()
  if (!askersByApp.has(app)) askersByApp.set(app, createAsker())
  return askersByApp.get(app)!
}

function createAsker(): Ask {
  const requestFetch = useRequestFetch()
  let open: Batch | undefined

  async function send(checks: Check[]): Promise<AccessDecision[]> {
    // A timer, since rows that are async components come in many microtasks.
    await new Promise(resolve => setTimeout(resolve))
    if (open?.checks === checks) open = undefined
    return (await requestFetch<{ decisions: AccessDecision[] }>('/api/auth/can', { method: 'POST', body: { checks } })).decisions
  }

  return async (check) => {
    if (!open || open.checks.length === MAX_CHECKS) {
      const checks: Check[] = []
      open = { checks, decisions: send(checks) }
    }
    const at = open.checks.push(check) - 1
    return (await open.decisions)[at]!
  }
}
