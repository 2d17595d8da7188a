import { hash } from 'node:crypto'
import { NovuCore } from '@novu/api/core.js'
import { trigger } from '@novu/api/funcs/trigger.js'
import { authError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import { oneLine, renderHtml, renderText } from './message'
import type { Notifier } from './message'

const TIMEOUT_MS = 8000

/** Triggers one workflow for every message. Its email step shows `payload.subject` and `payload.html`. */
export function createNovuNotifier({ secretKey, url, workflowId }: { secretKey: string, url?: string, workflowId: string }): Notifier {
  // The SDK would retry for an hour while the sender waits.
  const novu = new NovuCore({ secretKey, serverURL: url, timeoutMs: TIMEOUT_MS, retryConfig: { strategy: 'none' } })

  return {
    channel: 'novu',
    async send(notification) {
      const { ok, value, error } = await trigger(novu, {
        workflowId,
        // An invited person is no user yet, so the address is all that names them.
        to: { subscriberId: hash('sha256', notification.to, 'hex'), email: notification.to },
        payload: {
          subject: oneLine(notification.subject),
          text: renderText(notification),
          html: renderHtml(notification),
          url: notification.action?.url,
        },
      })
      if (!ok) throw authError('notifier', inEnglish('outage.novu'), error)
      // It answers 201 for a workflow that is switched off, too.
      if (value.result.status !== 'processed') throw authError('notifier', inEnglish('outage.novuStatus', { status: value.result.status }))
    },
  }
}
