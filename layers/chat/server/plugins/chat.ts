import { defineNitroPlugin } from 'nitropack/runtime'
import { registerMaintenanceJob, registerUserExporter, registerUserPurger, registerWorkspacePurger } from 'nuxt-gatehouse/server'
import { useChatStore } from '../chat-store'

export default defineNitroPlugin(() => {
  registerWorkspacePurger(async workspaceId => (await useChatStore()).purgeThreads({ workspaceId, all: true }))
  registerUserPurger(async userId => (await useChatStore()).purgeMessagesBy(userId))
  registerUserExporter('chatMessages', async ({ userId, cursor, mayRead }) => {
    const page = await (await useChatStore()).listMessagesBy({ userId, cursor })
    const checks = page.items.map(({ workspaceId, threadId }) => mayRead(workspaceId, { kind: 'thread', id: threadId }))
    const areReadable = await Promise.all(checks)
    return { ...page, items: page.items.filter((_message, at) => areReadable[at]) }
  })
  registerMaintenanceJob('deleted-threads', async () => (await useChatStore()).purgeDeletedThreads())
})
