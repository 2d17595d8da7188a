import { ChatError } from '../chat/error'
import { callOpenRouter, refusalOf } from './request'

function toBase64Url(bytes: Uint8Array): string {
  return btoa(String.fromCharCode(...bytes)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
}

export async function prepareAuthorization(baseUrl: string, callbackUrl: string): Promise<{ url: string, verifier: string }> {
  if (!isSecureContext) throw new ChatError('Connecting needs https or localhost. Paste a key instead.')
  const verifier = toBase64Url(crypto.getRandomValues(new Uint8Array(32)))
  const challenge = toBase64Url(new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(verifier))))
  const query = new URLSearchParams({ callback_url: callbackUrl, code_challenge: challenge, code_challenge_method: 'S256' })
  return { url: `${baseUrl}/auth?${query}`, verifier }
}

export async function exchangeCode(baseUrl: string, code: string, verifier: string): Promise<string> {
  const response = await callOpenRouter(baseUrl, '/auth/keys', { body: { code, code_verifier: verifier, code_challenge_method: 'S256' } })
  const isRefused = response.status === 400 || response.status === 403
  if (isRefused) throw new ChatError('OpenRouter refused the code, or it has expired. Connect again.')
  if (!response.ok) throw await refusalOf(response)
  const key: unknown = (await response.json().catch(() => null))?.key
  if (typeof key !== 'string') throw new ChatError('OpenRouter sent no key. Connect again.')
  return key
}
