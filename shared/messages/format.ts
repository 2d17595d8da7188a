/** A text with `{parameters}`, or one for each plural form of its `{count}`. */
export type Message = string | ({ readonly [Form in Intl.LDMLPluralRule]?: string } & { readonly other: string })
export type Messages = Readonly<Record<string, Message>>
export type Values = Readonly<Record<string, string | number | null | undefined>>

type NamesIn<Text> = Text extends `${string}{${infer Name}}${infer Rest}` ? Name | NamesIn<Rest> : never
export type ParametersOf<Text> = Text extends string ? NamesIn<Text> : NamesIn<Text[keyof Text]> | 'count'
type ValuesFor<Text> = [ParametersOf<Text>] extends [never] ? [] : [values: Record<ParametersOf<Text>, Values[string]>]

/** Words a key of `Catalogue`. It takes exactly the parameters that the English text has. */
export type Say<Catalogue> = <Key extends keyof Catalogue & string>(key: Key, ...values: ValuesFor<Catalogue[Key]>) => string

export const PARAMETER = /\{(\w+)\}/g

/** One pass, through a function: braces or `$&` in a user's text stay as they are. */
export function fill(text: string, values: Values = {}): string {
  return text.replace(PARAMETER, (_whole, name: string) => String(values[name] ?? ''))
}

export function sayFrom<Catalogue extends Readonly<Record<string, string>>>(catalogue: Catalogue): Say<Catalogue> {
  return (key, ...[values]) => fill(catalogue[key]!, values)
}
