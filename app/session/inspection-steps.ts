import type { InspectedShare, Inspection } from '../../shared/access/inspect'
import type { Wording } from '../../shared/messages/wording'

export interface InspectionStep {
  title: string
  verdict: Inspection['policies'][number]['verdict'] | 'gives' | 'gives-nothing'
  message?: string
}

/** What grants comes first, and then what restricts, as in `can()`. */
export function listInspectionSteps(inspection: Inspection, t: Wording): InspectionStep[] {
  const { record, policies } = inspection
  return [
    describeRole(inspection, t),
    ...record?.shares.map(share => describeShare(share, inspection, t)) ?? [],
    ...policies.map(({ id, ...rest }) => ({ title: id, ...rest })),
  ]
}

function describeRole({ decision, roleName, roleAllows, record }: Inspection, t: Wording): InspectionStep {
  const title = t('inspector.role', { role: roleName ?? t.role(decision.role) })
  if (!record) return { title, verdict: roleAllows ? 'allows' : 'denies' }
  // On a record a share may give what the role does not, so the role denies nothing.
  if (record.isRestricted) return { title, verdict: 'gives-nothing', message: t('inspector.restricted') }
  return { title, verdict: roleAllows ? 'gives' : 'gives-nothing' }
}

function describeShare(share: InspectedShare, { decision }: Inspection, t: Wording): InspectionStep {
  const { kind, recordId, role, groupId, groupName, gives } = share
  const isOnRecord = kind === decision.resource?.kind && recordId === decision.resource.id
  return {
    title: isOnRecord ? t('inspector.share', { role: t.role(role) }) : t('inspector.parentShare', { kind, recordId, role: t.role(role) }),
    verdict: gives ? 'gives' : 'gives-nothing',
    message: groupId === null ? t('inspector.direct') : t('inspector.throughGroup', { group: groupName ?? groupId }),
  }
}
