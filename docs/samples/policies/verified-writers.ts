export default definePolicy({
  id: 'verified-writers',
  permissions: ['workspace.write'],
  check: ({ session, allow, deny }) => session.user.emailVerified ? allow() : deny('Verify your address before you publish.'),
})
