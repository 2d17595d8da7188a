// Public functions that live beside the code they belong to, re-exported to be auto-imported.
export { describeFailure } from '../session/request-error'
export { registerAuthClient } from '../providers/registered'
export { useGatehousePaths } from '../session/page-paths'
