import { onBeforeUnmount, onMounted, reactive } from 'vue'
import { readStored, writeStored } from '../chat/browser-storage'
import { explain } from '../chat/error'
import { readKey, writeKey } from './key-storage'
import { DEFAULT_MODEL } from './models'
import type { Model } from './models'
import { exchangeCode, prepareAuthorization } from './pkce'
import { useRouter, useRuntimeConfig } from '#imports'

export interface Connection {
  baseUrl: string
  isLoaded: boolean
  key: string | null
  model: Model
  problem: string | null
  connect: () => Promise<void>
  /** Null disconnects. */
  setKey: (key: string | null) => void
  setModel: (model: Model) => void
}

interface Pending {
  verifier: string
  threadId?: string
}

/** One person's link to OpenRouter. `owner` keeps the people who share a browser apart. */
export function useConnection(owner: string): Connection {
  const router = useRouter()
  const baseUrl = String(useRuntimeConfig().public.openRouterUrl).trim().replace(/(?:\/api\/v1)?\/*$/, '')
  const pendingName = `openrouter-pending:${owner}`
  const connection: Connection = reactive({
    baseUrl, isLoaded: false, key: null, model: DEFAULT_MODEL, problem: null,
    connect, setKey, setModel,
  })

  function setKey(key: string | null): void {
    connection.key = key
    connection.problem = writeKey(owner, key) ? null : 'This browser would not store the key, so it lasts only until you leave this page.'
  }

  function setModel(model: Model): void {
    connection.model = model
    writeStored('localStorage', 'model', JSON.stringify(model))
  }

  async function connect(): Promise<void> {
    try {
      // The page's own address, wherever it is served.
      const { url, verifier } = await prepareAuthorization(baseUrl, location.origin + location.pathname)
      const pending: Pending = { verifier, threadId: router.currentRoute.value.query.thread?.toString() }
      if (writeStored('sessionStorage', pendingName, JSON.stringify(pending))) location.assign(url)
      else connection.problem = 'This browser would not store what connecting needs. Paste a key instead.'
    }
    catch (error) {
      connection.problem = explain(error)
    }
  }

  /** OpenRouter sends no `state`. The verifier does its job: a code from anyone else's attempt does not fit it. */
  async function finishConnecting(code: string | null): Promise<void> {
    const pending = readJson<Pending>(readStored('sessionStorage', pendingName))
    writeStored('sessionStorage', pendingName, null)
    await router.replace({ query: { thread: pending?.threadId } })
    if (code === null) connection.problem = 'OpenRouter was not given access. Connect again, or paste a key.'
    else if (!pending) connection.problem = 'This connection was not started in this tab. Connect again.'
    else await exchangeCode(baseUrl, code, pending.verifier).then(setKey, error => connection.problem = explain(error))
  }

  function followOtherTabs(): void {
    connection.key = readKey(owner)
  }

  onMounted(async () => {
    connection.key = readKey(owner)
    connection.model = { ...DEFAULT_MODEL, ...readJson<Model>(readStored('localStorage', 'model')) }
    addEventListener('storage', followOtherTabs)
    const { code, error } = router.currentRoute.value.query
    if (code !== undefined || error !== undefined) await finishConnecting(code ? String(code) : null)
    connection.isLoaded = true
  })
  onBeforeUnmount(() => removeEventListener('storage', followOtherTabs))
  return connection
}

function readJson<Value>(text: string | null): Value | null {
  try {
    return JSON.parse(text ?? 'null')
  }
  catch {
    return null
  }
}
