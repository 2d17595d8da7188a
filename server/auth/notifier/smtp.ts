import { createTransport } from 'nodemailer'
import { authError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import { oneLine, renderHtml, renderText } from './message'
import type { Notifier } from './message'

const TIMEOUT_MS = 8000

export function createSmtpNotifier(smtpUrl: string, from: string): Notifier {
  const url = new URL(smtpUrl)
  for (const timeout of ['connectionTimeout', 'greetingTimeout', 'socketTimeout']) {
    if (!url.searchParams.has(timeout)) url.searchParams.set(timeout, String(TIMEOUT_MS))
  }
  const transport = createTransport(url.href)

  return {
    channel: 'smtp',
    async send(notification) {
      await transport.sendMail({
        from,
        // As an object: a string would be parsed as a list of recipients.
        to: { name: '', address: notification.to },
        subject: oneLine(notification.subject),
        text: renderText(notification),
        html: renderHtml(notification),
      }).catch((cause: unknown) => {
        throw authError('notifier', inEnglish('outage.mailServer'), cause)
      })
    },
  }
}
