import { defineAccess } from 'nuxt-gatehouse/access'

// This app's own permissions, roles and capabilities. See docs/authorization.md.
export default defineAccess({
  roles: { guest: [] },
  resources: {
    // The chat needs this kind, and its role `manager`. See docs/chat.md.
    thread: {
      roles: {
        reader: ['workspace.read'],
        writer: ['workspace.read', 'workspace.write'],
        manager: ['workspace.read', 'workspace.write', 'users.manage'],
      },
      // For a browser that calls `chat:latestThreads` with its sign-in provider's token.
      providerTokens: ['workspace.read'],
    },
  },
})
