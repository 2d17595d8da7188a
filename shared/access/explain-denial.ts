// Apart from `denial.ts`, which every page loads, because this needs the role table.
import type { AccessDecision } from './decision'
import { wordDenial } from './denial'
import { findKind } from './kinds'
import { isCapability } from './roles'

export function explainDenial(decision: AccessDecision): string {
  const isOfRecord = decision.resource?.id !== undefined && findKind(decision.resource.kind) !== undefined
  return wordDenial(decision, isCapability(decision.permission), isOfRecord)
}
