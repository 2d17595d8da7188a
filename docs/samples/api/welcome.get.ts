export default defineAuthorizedHandler(
  { access: 'signed-in', forNewcomer: (_event, { newcomer }) => ({ turnedAway: newcomer.reason }) },
  (_event, { session }) => ({ welcome: session.user.displayName }),
)
