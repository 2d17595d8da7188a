import type { Permission, Role } from '../access/roles'
import type english from './en'
import type { Message, ParametersOf } from './format'

export type { Messages } from './format'
export type Catalogue = typeof english
export type MessageKey = keyof Catalogue

/** Labels of the roles and permissions that an app declares, and of its own tabs. */
type AppKey = `role.${Role}` | `permission.${Permission}` | `app.${string}`

type Allowed<Key> = Key extends MessageKey ? ParametersOf<Catalogue[Key]> : never
type Checked<Given> = {
  [Key in keyof Given]: Key extends MessageKey | AppKey
    ? [ParametersOf<Given[Key]>] extends [Allowed<Key>] ? Given[Key] : { unknownParameter: Exclude<ParametersOf<Given[Key]>, Allowed<Key>> }
    : { unknownKey: Key }
}

/** For an app's `gatehouse.messages.<locale>.ts`. A key or parameter that English lacks fails the type check. */
export function defineMessages<const Given extends Partial<Record<MessageKey | AppKey, Message>>>(messages: Given & Checked<Given>): Given {
  return messages
}
