import { coreSettings } from '../settings/core'
import { parseSettings } from '../settings/parse'
import type { RawSettings } from '../settings/raw'
import { oneLine, renderText } from './message'
import type { Notifier } from './message'
import { notifierSettings } from './settings'

export async function createNotifier(settings: RawSettings): Promise<Notifier> {
  const values = parseSettings(notifierSettings, settings)
  const { NUXT_AUTH_SMTP_URL: smtpUrl, NUXT_AUTH_MAIL_FROM: from, NUXT_AUTH_NOVU_SECRET_KEY: secretKey } = values
  if (secretKey) {
    const { createNovuNotifier } = await import('./novu')
    return createNovuNotifier({ secretKey, url: values.NUXT_AUTH_NOVU_URL, workflowId: values.NUXT_AUTH_NOVU_WORKFLOW })
  }
  if (!smtpUrl) return consoleNotifier
  const { hostname } = new URL(parseSettings(coreSettings, settings).NUXT_PUBLIC_SITE_URL)
  return (await import('./smtp')).createSmtpNotifier(smtpUrl, from ?? `no-reply@${hostname}`)
}

export const consoleNotifier: Notifier = {
  channel: 'console',
  async send(notification) {
    // Each line is marked and stripped of control characters, so that no user's text can pose as a log line.
    const lines = [`To: ${notification.to}`, `Subject: ${notification.subject}`, ...renderText(notification).split('\n')]
    const quoted = lines.map(line => `  | ${oneLine(line)}`).join('\n')
    console.info(`[gatehouse] No mail server is set (NUXT_AUTH_SMTP_URL), so this was not sent:\n${quoted}`)
  },
}
