import type { IncomingMessage } from 'node:http'
import { readRawBody } from 'h3'
import type { H3Event } from 'h3'
import { err } from '../../../shared/errors'
import type { GatehouseError } from '../../../shared/errors'
import { inEnglish } from '../../../shared/messages/english'
import { readHeader } from './request'

export const MAX_BODY_BYTES = 64 * 1024

const STRICT_UTF8 = new TextDecoder('utf-8', { fatal: true })
const RAW_BODY = Symbol.for('h3RawBody')

/** A request as h3 sees it: one made inside the server, or read before, carries its whole body. */
type Request = IncomingMessage & { body?: unknown, rawBody?: unknown, __unenv__?: unknown, [RAW_BODY]?: unknown }

export function hasBody(event: H3Event): boolean {
  return ['POST', 'PUT', 'PATCH', 'DELETE'].includes(event.method)
}

export function refuseDeclaredExcess(event: H3Event, maxBytes: number): void {
  if (Number(readHeader(event, 'content-length')) > maxBytes) throw tooLarge(event, maxBytes)
}

/** Reads the body, and stops at the first byte over the limit. h3's `readBody` still works afterwards. */
export async function readLimitedBody(event: H3Event, maxBytes: number = MAX_BODY_BYTES): Promise<Buffer> {
  if (!hasBody(event)) return Buffer.alloc(0)
  refuseDeclaredExcess(event, maxBytes)

  const request: Request = event.node.req
  const isInMemory = request[RAW_BODY] || request.body || request.rawBody || event.web?.request
  // Such a request has no stream to wait for. Nitro on Workers drops a DELETE's body, and keeps its Content-Length.
  if (!isInMemory && '__unenv__' in request) return Buffer.alloc(0)
  const body = isInMemory ? await readRawBody(event, false) ?? Buffer.alloc(0) : await readStream(request, maxBytes)
  if (!body || body.length > maxBytes) throw tooLarge(event, maxBytes)
  request[RAW_BODY] = Promise.resolve(body)
  return body
}

export async function readJsonBody(event: H3Event, maxBytes?: number): Promise<unknown> {
  const body = await readLimitedBody(event, maxBytes)
  try {
    return JSON.parse(STRICT_UTF8.decode(body))
  }
  catch {
    throw err('ERR_INVALID_INPUT', body.length === 0 ? inEnglish('input.noBody') : inEnglish('input.badBody'))
  }
}

/** Null once the stream passes `maxBytes`. */
async function readStream(request: IncomingMessage, maxBytes: number): Promise<Buffer | null> {
  // A small body has arrived by the time that a guard has passed, and needs no iterator.
  if (request.complete && request.readableLength > 0) return request.read(request.readableLength)

  const chunks: Buffer[] = []
  let size = 0
  try {
    // Destroying the stream would close the socket before the 413 is sent.
    for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      size += chunk.length
      if (size > maxBytes) return null
      chunks.push(chunk)
    }
  }
  catch {
    throw err('ERR_INVALID_INPUT', inEnglish('input.cutBody'))
  }
  return Buffer.concat(chunks)
}

const DRAIN_MS = 2000

function tooLarge(event: H3Event, maxBytes: number): GatehouseError {
  // The rest is discarded for a moment, so that a client which is still sending can read the answer.
  const request = event.node.req
  if (!('__unenv__' in request)) {
    request.resume()
    setTimeout(() => request.complete || request.destroy(), DRAIN_MS).unref()
  }
  return err('ERR_TOO_LARGE', inEnglish('input.largeBody', { size: maxBytes / 1024 }))
}
