import access from '../gatehouse.access'
import { defineOperationFunctions, installAccess, workspaceOperations } from './lib'

installAccess(access)

export const { read, write } = defineOperationFunctions(workspaceOperations)

// Import them from here, so that the app's own roles and kinds are in force.
export { listAllowed, matchesCondition, requireCan } from './lib'
