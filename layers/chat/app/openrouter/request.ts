import { ChatError } from '../chat/error'

const MAX_DETAIL_LENGTH = 400

export interface ErrorBody {
  error?: { code?: number | string, message?: unknown }
}

/** Calls OpenRouter straight from the browser, with no cookie: the key never passes our server. */
export async function callOpenRouter(
  baseUrl: string,
  path: string,
  init: { key?: string, body?: object, signal?: AbortSignal } = {},
): Promise<Response> {
  try {
    return await fetch(`${baseUrl}/api/v1${path}`, {
      method: init.body ? 'POST' : 'GET',
      credentials: 'omit',
      signal: init.signal,
      headers: { ...init.key && { authorization: `Bearer ${init.key}` }, ...init.body && { 'content-type': 'application/json' } },
      body: init.body && JSON.stringify(init.body),
    })
  }
  catch {
    throw new ChatError('OpenRouter cannot be reached. Check your connection and try again.')
  }
}

export function detailOf({ error }: ErrorBody): string {
  return typeof error?.message === 'string' ? ` It said: ${error.message.slice(0, MAX_DETAIL_LENGTH)}` : ''
}

export async function refusalOf(response: Response): Promise<ChatError> {
  if (response.status === 401) return new ChatError('OpenRouter did not accept your key. Disconnect, then connect again.')
  if (response.status === 429) return new ChatError('OpenRouter is limiting your requests. Wait a moment, then retry.')
  const body = await response.json().catch(() => null) as ErrorBody | null
  // The account may have credit: a key's own limit, or a model's longest possible reply, is refused the same way.
  if (response.status === 402) return new ChatError(`OpenRouter refused this request over its cost.${detailOf(body ?? {})}`)
  return new ChatError(`OpenRouter answered with status ${response.status}.${detailOf(body ?? {})}`)
}
