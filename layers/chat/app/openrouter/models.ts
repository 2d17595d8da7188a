import { MAX_MODEL_LENGTH } from '../../shared/chat'
import { ChatError } from '../chat/error'
import { callOpenRouter, refusalOf } from './request'

export interface Model {
  id: string
  name: string
  contextTokens: number
}

const DEFAULT_CONTEXT_TOKENS = 32_000

export const DEFAULT_MODEL: Model = { id: 'openrouter/auto', name: 'Auto', contextTokens: DEFAULT_CONTEXT_TOKENS }

export async function listModels(baseUrl: string): Promise<Model[]> {
  const response = await callOpenRouter(baseUrl, '/models')
  if (!response.ok) throw await refusalOf(response)
  const listed: unknown = (await response.json().catch(() => null))?.data
  if (!Array.isArray(listed)) throw new ChatError('OpenRouter sent a list of models that cannot be read.')

  const usable = listed.filter(entry => typeof entry?.id === 'string' && entry.id.length <= MAX_MODEL_LENGTH)
  return usable.map(({ id, name, context_length: tokens }) => ({
    id,
    name: typeof name === 'string' ? name : id,
    contextTokens: typeof tokens === 'number' ? tokens : DEFAULT_CONTEXT_TOKENS,
  }))
}
