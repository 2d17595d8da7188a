import type { SettingsSchema } from './parse'

export interface RegistryItem<Factory> {
  id: string
  /** Among items with one id the lowest order wins, then the latest. Default 100; built-in items have 1000. */
  order?: number
  /** Checked at start if this item is selected. The server exits on a fault. */
  settings?: SettingsSchema
  create: Factory
}

export interface Registry<Factory> {
  /** Returns a disposer. */
  register: (item: RegistryItem<Factory>) => () => void
  find: (id: string) => RegistryItem<Factory> | undefined
  ids: () => string[]
}

const DEFAULT_ORDER = 100
export const BUILT_IN_ORDER = 1000

export function createRegistry<Factory>(builtIn: RegistryItem<Factory>[]): Registry<Factory> {
  let items = builtIn
  return {
    register(item) {
      items = [item, ...items].sort((a, b) => (a.order ?? DEFAULT_ORDER) - (b.order ?? DEFAULT_ORDER))
      return () => {
        items = items.filter(other => other !== item)
      }
    },
    find: id => items.find(item => item.id.toLowerCase() === id.toLowerCase()),
    ids: () => [...new Set(items.map(item => item.id))],
  }
}

const instances = new WeakMap<object, Promise<unknown>>()

/** One instance for each item. A failure is not kept, so the next request tries again. */
export function instantiateOnce<Instance>(item: object, create: () => Instance | Promise<Instance>): Promise<Instance> {
  let instance = instances.get(item) as Promise<Instance> | undefined
  if (!instance) {
    instance = new Promise<Instance>(resolve => resolve(create()))
    instances.set(item, instance)
    instance.catch(() => instances.delete(item))
  }
  return instance
}
