import { z } from 'zod'
import { capabilitySchema, roleSchema, workspacePermissionSchema } from '../../shared/input'
import type { InputSchema } from '../../shared/input'
import { listCapabilities, listRoles, listWorkspacePermissions } from '../../shared/access/roles'

export type JsonSchema = z.core.JSONSchema.BaseSchema

// Examples and not enums, since an app may declare more.
const BUILT_IN_NAMES = new Map<unknown, () => string[]>([
  [roleSchema, listRoles],
  [capabilitySchema, listCapabilities],
  [workspacePermissionSchema, listWorkspacePermissions],
])

/** What a caller sends: the schema before its transforms and defaults. */
export function toJsonSchema(schema: InputSchema): JsonSchema {
  const { $schema: _dialect, ...converted } = z.toJSONSchema(schema as z.ZodType, {
    io: 'input',
    override({ zodSchema, jsonSchema }) {
      const listNames = BUILT_IN_NAMES.get(zodSchema)
      if (!listNames) return
      const others = (zodSchema as unknown) === roleSchema ? ' Or the id of one of the workspace\'s own roles.' : ''
      jsonSchema.description = `One of the examples, or a name that the app declares.${others}`
      jsonSchema.examples = listNames()
    },
  })
  return converted
}
