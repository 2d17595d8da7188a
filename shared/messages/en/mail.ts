/** Paragraphs are separated by an empty line. */
export const mailMessages = {
  'mail.invitation.subject': '{sender} invited you to {workspace}',
  'mail.invitation.text':
    '{sender} invited you to join the workspace "{workspace}" at {site}, with the {role} role.\n\nThe link works once, for {days} days. If you did not expect it, ignore this message.',
  'mail.invitation.action': 'See the invitation',
  'mail.connected.subject': '{provider} was connected to your account',
  'mail.connected.text':
    'An account at {provider} can now sign in to your account at {site}.\n\nIf that was not you, disconnect it and change your password.',
  'mail.disconnected.subject': '{provider} was disconnected from your account',
  'mail.disconnected.text':
    'An account at {provider} can no longer sign in to your account at {site}.\n\nIf that was not you, reset your password and check your account.',
  'mail.passwordSet.subject': 'A password was set for your account',
  'mail.passwordSet.text': 'Your account at {site} now has a password.\n\nIf that was not you, reset it and check your account.',
  'mail.wayIn.action': 'Open your account',
  'mail.verification.subject': 'Verify your email address',
  'mail.verification.text':
    'This address was used to sign up at {site}. The link works for 24 hours.\n\nIf that was not you, ignore this message.',
  'mail.verification.action': 'Verify email',
  'mail.newAddress.subject': 'Confirm your new email address',
  'mail.newAddress.text':
    'Someone asked to move their account at {site} to this address. The link works once, for an hour, and only while signed in to that account.\n\nIf that was not you, ignore this message.',
  'mail.newAddress.action': 'Confirm the address',
  'mail.oldAddress.subject': 'Your email address was changed',
  'mail.oldAddress.text':
    'Your account at {site} now has the address {email}. Links that were sent here no longer work.\n\nIf that was not you, tell the site\'s administrator at once.',
  'mail.oldAddress.unverified':
    'An account at {site} that was made with this address now has another. Links that were sent here no longer work.\n\nIf the account was not yours, there is nothing to do.',
  'mail.factorsReset.subject': 'Your passkeys and authenticator app were removed',
  'mail.factorsReset.text':
    'An administrator of {site} has removed your passkeys, authenticator app and recovery codes, and signed you out everywhere.\n\nSign in, and set them up again on your account page. If you have no password, ask for a reset link on the sign-in page.\n\nIf you did not ask for this, change your password and tell an administrator.',
  'mail.reset.subject': 'Reset your password',
  'mail.reset.text':
    'Someone asked to reset your password at {site}. The link works once, for an hour.\n\nIf that was not you, ignore this message.',
  'mail.reset.action': 'Choose a new password',
  'mail.factor.passkeyAdded': 'A passkey was added to your account',
  'mail.factor.passkeyRemoved': 'A passkey was removed from your account',
  'mail.factor.appAdded': 'An authenticator app was added to your account',
  'mail.factor.appRemoved': 'Your authenticator app was turned off',
  'mail.factor.recoveryCodesReplaced': 'Your recovery codes were replaced',
  'mail.factor.recoveryCodeUsed': 'A recovery code was used to sign in to your account',
  'mail.factor.text':
    '{change} at {site}.\n\nIf that was not you, reset your password, check your account, and tell whoever runs the site.',
  'mail.factor.action': 'Open your account',
} as const
