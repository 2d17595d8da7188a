import type { H3Event, H3EventContext } from 'h3'

/** For a fetch that a page or handler makes inside this server, the context of the request that made it. No client can set this. */
export function outerContextOf(event: H3Event): Partial<H3EventContext> | undefined {
  return (event.node.req as { __unenv__?: Partial<H3EventContext> }).__unenv__
}

/** Whether the request has no socket of its own: it was made inside this server, or handed over by a serverless host. */
export function isInnerRequest(event: H3Event): boolean {
  return '__unenv__' in event.node.req
}
