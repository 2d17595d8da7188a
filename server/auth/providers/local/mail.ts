import { wordingForMail } from '../../http/language'
import { useNotifier } from '../../notifier/notifier'
import { useSite } from '../../settings/runtime'
import { linkToPage } from '../../settings/site'

// No mail repeats the account's name: whoever signs up chooses it, and the address may be a stranger's.

type LinkKind = 'verification' | 'reset' | 'newAddress'

export function sendVerificationMail(to: string, token: string, locale?: string): Promise<void> {
  return sendLink('verification', to, `/verify-email?token=${encodeURIComponent(token)}`, locale)
}

export function sendResetMail(to: string, token: string, locale?: string): Promise<void> {
  return sendLink('reset', to, `/reset-password?token=${encodeURIComponent(token)}`, locale)
}

export type FactorNotice = 'passkeyAdded' | 'passkeyRemoved' | 'appAdded' | 'appRemoved' | 'recoveryCodesReplaced' | 'recoveryCodeUsed'

/** It names no passkey, since a thief would have chosen the name. */
export async function sendFactorNotice(notice: FactorNotice, to: string, locale?: string): Promise<void> {
  const t = wordingForMail(locale)
  const notifier = await useNotifier()
  await notifier.send({
    to,
    subject: t(`mail.factor.${notice}`),
    text: t('mail.factor.text', { change: t(`mail.factor.${notice}`), site: useSite().url }),
    action: { label: t('mail.factor.action'), url: linkToPage(useSite(), '/account', locale) },
  })
}

export function sendNewAddressMail(to: string, token: string, locale?: string): Promise<void> {
  return sendLink('newAddress', to, `/verify-email?token=${encodeURIComponent(token)}`, locale)
}

/** Without `newAddress`, it only says that there is one. */
export async function sendOldAddressMail(to: string, newAddress: string | undefined, locale?: string): Promise<void> {
  const t = wordingForMail(locale)
  const site = useSite().url
  const text = newAddress ? t('mail.oldAddress.text', { site, email: newAddress }) : t('mail.oldAddress.unverified', { site })
  await (await useNotifier()).send({ to, subject: t('mail.oldAddress.subject'), text })
}

async function sendLink(kind: LinkKind, to: string, path: string, locale: string | undefined): Promise<void> {
  const t = wordingForMail(locale)
  const notifier = await useNotifier()
  await notifier.send({
    to,
    subject: t(`mail.${kind}.subject`),
    text: t(`mail.${kind}.text`, { site: useSite().url }),
    action: { label: t(`mail.${kind}.action`), url: linkToPage(useSite(), path, locale) },
  })
}

/** `provider` is the site's own label for it. The address there is left out, since a thief would have chosen it. */
export async function sendWayInNotice(
  change: 'connected' | 'disconnected' | 'passwordSet',
  to: string,
  locale: string | undefined,
  provider = '',
): Promise<void> {
  const t = wordingForMail(locale)
  const notifier = await useNotifier()
  await notifier.send({
    to,
    subject: t(`mail.${change}.subject`, { provider }),
    text: t(`mail.${change}.text`, { provider, site: useSite().url }),
    action: { label: t('mail.wayIn.action'), url: linkToPage(useSite(), '/account', locale) },
  })
}
