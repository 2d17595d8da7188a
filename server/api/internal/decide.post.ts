import { z } from 'zod'
import type { Permission } from '../../../shared/access/roles'
import { idSchema } from '../../../shared/input'
import { defineAuthorizedHandler } from '../../auth/guards/authorized-handler'
import { decideFor } from '../../auth/guards/on-behalf'

const body = z.object({
  userId: idSchema,
  workspaceId: idSchema,
  // An unknown one is answered with a denial.
  permission: idSchema.transform(name => name as Permission),
  resource: z.object({ kind: idSchema, id: idSchema.optional(), workspaceId: idSchema.optional() }).optional(),
  /** The user's, for policies that ask. */
  clientAddress: z.union([z.ipv4(), z.ipv6()]).optional(),
  /** Of the user's sign-in, as their session gives them. Left out, each counts as no. */
  authenticatedAt: z.iso.datetime({ offset: true }).transform(text => new Date(text)).optional(),
  hasSecondFactor: z.boolean().optional(),
})

export default defineAuthorizedHandler({ access: 'service', body }, (_event, { body }) => decideFor(body))
