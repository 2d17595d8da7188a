// Public functions that live beside the code they belong to, re-exported to be auto-imported.
export { explainDenial } from '../../shared/access/decision'
export { describeFailure } from '../session/request-error'
export { registerAuthClient } from '../providers/registry'
export { useGatehousePaths } from '../session/page-paths'
