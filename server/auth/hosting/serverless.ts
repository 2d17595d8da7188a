import { defineEventHandler, send, setResponseHeader, setResponseStatus } from 'h3'
import type { H3Event } from 'h3'
import type { NitroApp } from 'nitropack/types'
import { hasBody } from '../http/body'
import { outerContextOf } from '../http/request'
import { runDueMaintenance, runScheduledMaintenance } from '../upkeep/maintenance'
import { finishInBackground } from './background'
import { platform } from './platform'
import { holdRequestOpen } from './workers'
import type { WaitUntil } from './workers'

type Start = (refuseRequests: () => void) => Promise<void>

/**
 * A serverless instance may do no I/O outside a request, and has no process of its own to end.
 * So it starts with its first request, and after a fault it refuses every one.
 */
export function serveOnDemand({ h3App, hooks }: NitroApp, start: Start): void {
  let starting: Promise<void> | undefined
  let isRefusing = false

  async function mayServe(): Promise<boolean> {
    starting ??= finishInBackground(start(() => isRefusing = true))
    await starting
    return !isRefusing
  }

  // Around the whole app: as middleware it could come after the app's own, which would then run without a policy that is at fault.
  const handle = h3App.handler
  h3App.handler = defineEventHandler((event) => {
    const serve = async (): Promise<unknown> => await mayServe() ? handle(event) : refuse(event)
    const waitUntil: WaitUntil | undefined = platform.isWorker ? outerContextOf(event)?.waitUntil : undefined
    return waitUntil ? holdRequestOpen(waitUntil, serve) : serve()
  })

  // Only writes leave anything to tidy up, so reads never pay for it.
  hooks.hook('beforeResponse', async (event) => {
    if (hasBody(event)) await finishInBackground(runDueMaintenance())
  })
  hooks.hook('cloudflare:scheduled', ({ context }) => holdRequestOpen(work => context.waitUntil(work), async () => {
    if (await mayServe()) await runScheduledMaintenance()
  }))
}

/** Not by throwing: the error page is rendered by this same app. */
function refuse(event: H3Event): Promise<void> {
  const body = { statusCode: 500, message: 'Gatehouse cannot start. The server\'s log says why.', data: { code: 'ERR_SETTINGS' } }
  setResponseStatus(event, body.statusCode)
  setResponseHeader(event, 'cache-control', 'no-store')
  return send(event, JSON.stringify(body), 'application/json')
}
