import { effectScope, onServerPrefetch, shallowRef, watch } from 'vue'
import type { ShallowRef } from 'vue'
import { listFallbacks } from '../../shared/messages/locale'
import { createWording } from '../../shared/messages/wording'
import type { Language, Wording } from '../../shared/messages/wording'
import { localeOf } from './locale'
import loaders from '#gatehouse/languages'
import { useNuxtApp } from '#imports'

interface Texts {
  t: Wording
  language: ShallowRef<Language>
  load: () => Promise<void>
}

const NOT_LOADED: Language = { code: 'en', messages: {} }

// By app, since a server renders many languages at once.
const textsByApp = new WeakMap<object, Texts>()

function useTexts(): Texts {
  const app = useNuxtApp()
  if (!textsByApp.has(app)) textsByApp.set(app, createTexts(app))
  return textsByApp.get(app)!
}

function createTexts(app: object): Texts {
  const language = shallowRef(NOT_LOADED)
  const wantedCode = (): string => listFallbacks(localeOf(app), Object.keys(loaders))[0]!

  async function load(): Promise<void> {
    const code = wantedCode()
    const loaded = await loaders[code]!()
    if (code !== wantedCode()) return load()
    language.value = loaded.default
  }

  // Detached, so that it outlives the component that asked first.
  if (import.meta.client) effectScope(true).run(() => watch(wantedCode, load))
  return { t: createWording(() => language.value), language, load }
}

/** For a page, or a component that an app may place anywhere: it waits for the language, which no other page loads. */
export async function loadText(): Promise<Wording> {
  const { t, load } = useTexts()
  await load()
  return t
}

/** For a component inside one that has awaited `loadText`. Anywhere else, its texts appear once they have loaded. */
export function useText(): Wording {
  const { t, language, load } = useTexts()
  if (language.value === NOT_LOADED) {
    const loading = load()
    if (import.meta.server) onServerPrefetch(() => loading)
  }
  return t
}
