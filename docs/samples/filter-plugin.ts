export default defineNitroPlugin(() => {
  useHooks().addFilter('auth.access:filter:decision', (decision, { session }) => {
    const isLocked = decision.resource?.kind === 'thread' && session.role !== 'owner'
    return isLocked ? { ...decision, allowed: false, message: 'Only owners open threads.' } : decision
  }, { id: 'owners-threads' })
})
