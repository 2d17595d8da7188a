import type { WayOn } from '../app/chat/error'
import { useGatehouseRemedy } from '#imports'

const LABELS = { 'recent-sign-in': 'Confirm it is you', 'two-factor': 'Use a second factor' }

/** Takes a decision or a failed request. */
export type FindWayOn = (denial: unknown) => WayOn | undefined

export function useWayOn(): FindWayOn {
  const { remedyOf, pathFor } = useGatehouseRemedy()
  return (denial) => {
    const remedy = remedyOf(denial)
    const to = remedy && pathFor(remedy)
    return remedy && to ? { label: LABELS[remedy], to } : undefined
  }
}
