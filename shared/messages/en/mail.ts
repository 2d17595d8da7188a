/** Paragraphs are separated by an empty line. */
export const mailMessages = {
  'mail.invitation.subject': '{sender} invited you to {workspace}',
  'mail.invitation.text':
    '{sender} invited you to join the workspace "{workspace}" at {site}, with the {role} role.\n\nThe link works once, for {days} days. If you did not expect it, ignore this message.',
  'mail.invitation.action': 'See the invitation',
  'mail.verification.subject': 'Verify your email address',
  'mail.verification.text':
    'This address was used to sign up at {site}. The link works for 24 hours.\n\nIf that was not you, ignore this message.',
  'mail.verification.action': 'Verify email',
  'mail.reset.subject': 'Reset your password',
  'mail.reset.text':
    'Someone asked to reset your password at {site}. The link works once, for an hour.\n\nIf that was not you, ignore this message.',
  'mail.reset.action': 'Choose a new password',
} as const
