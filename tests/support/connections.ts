import { onTestFinished } from 'vitest'
import WebSocket from 'ws'

/** Gives `{ status }` for a refused upgrade. Otherwise `messages` fills, and `closed` gives the close code. */
export function openSocket(site, headers, path = '/probe-live/socket') {
  const socket = new WebSocket(site.url.replace('http', 'ws') + path, { headers })
  onTestFinished(() => socket.terminate())
  const messages = []
  const closed = new Promise(resolve => socket.on('close', resolve))
  let cookies
  socket.on('upgrade', response => cookies = response.headers['set-cookie'])
  socket.on('message', data => messages.push(String(data))).on('error', () => {})
  return new Promise((resolve) => {
    socket.on('unexpected-response', (_request, { statusCode }) => resolve({ status: statusCode }))
    socket.once('message', () => resolve({ status: 101, socket, messages, closed, cookies }))
  })
}

/** `text()` is what has arrived so far, and `closed` resolves when the server ends the stream. */
export async function openStream(site, headers, method = 'GET') {
  const aborter = new AbortController()
  onTestFinished(() => aborter.abort())
  const response = await fetch(`${site.url}/probe-live/stream`, { method, headers, signal: aborter.signal })
  let text = ''
  const closed = response.body.pipeThrough(new TextDecoderStream()).pipeTo(new WritableStream({ write: chunk => void (text += chunk) }))
  closed.catch(() => {})
  return { status: response.status, closed, text: () => text }
}
