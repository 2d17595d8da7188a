import { wordingForMail } from '../../language'
import { useNotifier } from '../../notifier/notifier'
import { useSite } from '../../settings/runtime'
import { linkToPage } from '../../settings/site'

// Neither mail repeats the account's name: whoever signs up chooses it, and the address may be a stranger's.

export function sendVerificationMail(to: string, token: string, locale?: string): Promise<void> {
  return sendLink('verification', to, `/verify-email?token=${encodeURIComponent(token)}`, locale)
}

export function sendResetMail(to: string, token: string, locale?: string): Promise<void> {
  return sendLink('reset', to, `/reset-password?token=${encodeURIComponent(token)}`, locale)
}

async function sendLink(kind: 'verification' | 'reset', to: string, path: string, locale: string | undefined): Promise<void> {
  const t = wordingForMail(locale)
  const notifier = await useNotifier()
  await notifier.send({
    to,
    subject: t(`mail.${kind}.subject`),
    text: t(`mail.${kind}.text`, { site: useSite().url }),
    action: { label: t(`mail.${kind}.action`), url: linkToPage(useSite(), path, locale) },
  })
}
