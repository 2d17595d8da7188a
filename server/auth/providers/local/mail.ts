import { useNotifier } from '../../notifier/notifier'
import { useSite } from '../../settings/runtime'
import { linkToPage } from '../../settings/site'

// Neither mail repeats the account's name: whoever signs up chooses it, and the address may be a stranger's.

export async function sendVerificationMail(to: string, token: string): Promise<void> {
  const notifier = await useNotifier()
  await notifier.send({
    to,
    subject: 'Verify your email address',
    text: `This address was used to sign up at ${useSite().url}. The link works for 24 hours.\n\nIf that was not you, ignore this message.`,
    action: { label: 'Verify email', url: linkToPage(useSite(), `/verify-email?token=${encodeURIComponent(token)}`) },
  })
}

export async function sendResetMail(to: string, token: string): Promise<void> {
  const notifier = await useNotifier()
  await notifier.send({
    to,
    subject: 'Reset your password',
    text: `Someone asked to reset your password at ${useSite().url}. The link works once, for an hour.\n\nIf that was not you, ignore this message.`,
    action: { label: 'Choose a new password', url: linkToPage(useSite(), `/reset-password?token=${encodeURIComponent(token)}`) },
  })
}
