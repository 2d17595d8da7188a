import { betterAuth } from 'better-auth'
import { betterAuthOptions } from '../../options'

const auth = betterAuth(betterAuthOptions(process.env.PEER_DATABASE, process.env.NUXT_APP_SECRET))

export default defineEventHandler(async (event) => {
  const { id } = event.context.params
  const body = { organizationId: id, permissions: { organization: ['update'] } }
  const { success } = await auth.api.hasPermission({ headers: event.headers, body })
  if (!success) throw createError({ statusCode: 403 })
  return { id, name: 'My workspace', role: 'owner' }
})
