import { z } from 'zod'
import { MAX_KEY_LIFE_DAYS } from './api-keys'
import { err, isGatehouseError } from './errors'
import {
  NO_SCOPES_MESSAGE, parseCapability, parseEmail, parseGroupName, parseKeyName, parseName, parsePermission, parseRole, parseRoleName,
  parseWorkspaceName,
} from './fields'
import { inEnglish } from './messages/english'
import { MAX_PAGE_SIZE, MAX_SEARCH_LENGTH } from './page'

/** A schema of zod 3 or 4. Named by its shape, since the types of one version of zod refuse the schemas of another. */
export interface InputSchema<Output = unknown> {
  parse: (input: unknown) => Output
  safeParse: (input: unknown) => ParseResult<NoInfer<Output>>
}

type ParseResult<Output>
  = | { success: true, data: Output, error?: undefined }
    | { success: false, data?: undefined, error: { issues: { path: PropertyKey[], message: string }[] } }

/** Parses untrusted input, or throws an `ERR_INVALID_INPUT` that names each field at fault. */
export function parseInput<Output>(schema: InputSchema<Output>, input: unknown): Output {
  const result = schema.safeParse(input)
  if (result.success) return result.data
  const faults = result.error.issues.slice(0, 5).map(({ path, message }) =>
    // Our own messages are whole sentences; zod's need the field's name.
    message.endsWith('.') || path.length === 0 ? message : `${path.join('.')}: ${message}.`)
  throw err('ERR_INVALID_INPUT', faults.join(' '), { sentences: faults })
}

export const idSchema = z.string().min(1).max(128)

/** A text that one of `fields.ts`'s rules checks and cleans, with that rule's own messages. */
function schemaOf<Value>(parse: (typed: unknown) => Value): z.ZodType<Value, string> {
  function findFault(typed: unknown): string | undefined {
    try {
      parse(typed)
      return undefined
    }
    catch (error) {
      if (isGatehouseError(error)) return error.message
      throw error
    }
  }
  const error = ({ input }: { input?: unknown }): string | undefined => findFault(input)
  return z.string({ error }).refine(typed => findFault(typed) === undefined, { error }).transform(parse)
}

export const nameSchema = (subject: string): z.ZodType<string, string> => schemaOf(typed => parseName(subject, typed))
export const emailSchema = schemaOf(parseEmail)
export const roleSchema = schemaOf(parseRole)
export const capabilitySchema = schemaOf(parseCapability)
export const workspacePermissionSchema = schemaOf(parsePermission)

export const workspaceForm = z.object({ name: schemaOf(parseWorkspaceName) })

export const groupForm = z.object({ name: schemaOf(parseGroupName) })

export const roleForm = z.object({ name: schemaOf(parseRoleName), permissions: z.array(workspacePermissionSchema) })

export const apiKeyForm = z.object({
  name: schemaOf(parseKeyName),
  scopes: z.array(workspacePermissionSchema).min(1, NO_SCOPES_MESSAGE).transform(scopes => [...new Set(scopes)]),
  /** Required, so that a key with no end is always asked for in so many words. */
  expiresInDays: z.int({ error: inEnglish('input.keyLife', { max: MAX_KEY_LIFE_DAYS }) }).min(1).max(MAX_KEY_LIFE_DAYS).nullable(),
})

export const pageQuery = z.object({
  cursor: z.string().max(4096).optional().transform(cursor => cursor || null),
  limit: z.coerce.number().int().min(1).max(MAX_PAGE_SIZE).optional(),
})

export const searchQuery = z.object({ search: z.string().trim().max(MAX_SEARCH_LENGTH).default('') })

/** A token from a link. */
export const tokenSchema = z.string().trim().min(1).max(512)
