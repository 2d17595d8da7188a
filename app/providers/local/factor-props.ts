import type { Factors } from '../../../shared/factors'
import type { UseGatehouseFactors } from '../../composables/useGatehouseFactors'
import type { WithRecentSignIn } from './recent-sign-in'

/** What `Factors.vue` hands each of its parts. */
export interface FactorProps {
  factors: Factors
  actions: UseGatehouseFactors
  canAdd: boolean
  mayOpenDialog: () => Promise<boolean>
  withRecentSignIn: WithRecentSignIn
}
