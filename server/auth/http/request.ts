import type { H3Event, H3EventContext } from 'h3'

/** `name` is in lower case. Not h3's `getRequestHeader`, which copies every header on each call. */
export function readHeader({ node: { req } }: H3Event, name: string): string | undefined {
  const value = req.headers[name]
  return Array.isArray(value) ? value.join(', ') : value
}

const SCHEME = /^Bearer +/i

export function getBearerToken({ node: { req } }: H3Event): string | undefined {
  const { authorization = '' } = req.headers
  return SCHEME.test(authorization) ? authorization.slice('Bearer '.length).trim() || undefined : undefined
}

/** For a fetch that a page or handler makes inside this server, the context of the request that made it. No client can set this. */
export function outerContextOf(event: H3Event): Partial<H3EventContext> | undefined {
  return (event.node.req as { __unenv__?: Partial<H3EventContext> }).__unenv__
}

/** Whether the request has no socket of its own: it was made inside this server, or handed over by a serverless host. */
export function isInnerRequest(event: H3Event): boolean {
  return '__unenv__' in event.node.req
}
