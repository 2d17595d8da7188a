// How an answer is declared. No schema of these is in the server: `tests/http/openapi.test.ts` holds them to real answers.
import { z } from 'zod'

/** A JSON body, which the document lists under `name`. */
export interface Answer<Schema extends z.ZodType = z.ZodType, Example = unknown> {
  name: string
  schema: Schema
  example: Example
}

const names = z.registry<{ id: string }>()

export function named<Schema extends z.ZodType>(name: string, schema: Schema): Schema {
  names.add(schema as z.ZodType, { id: name })
  return schema
}

export function answer<Schema extends z.ZodType, Example>(name: string, schema: Schema, example: Example): Answer<Schema, Example> {
  return { name, schema: named(name, schema), example }
}

export function pageOf({ name, schema, example }: Answer): Answer {
  const cursor = z.string().nullable().describe('Pass it back for the next page. Null after the last.')
  return answer(`${name}Page`, z.object({ items: z.array(schema), cursor }), { items: [example], cursor: null })
}

export function listOf({ name, schema, example }: Answer): Answer {
  return answer(`${name}List`, z.array(schema), [example])
}

/** The same schema, with an example that fits one operation. */
export function showing(shown: Answer<z.ZodType, object>, changes: object): Answer {
  return { ...shown, example: { ...shown.example, ...changes } }
}

export function referTo(name: string): string {
  return `#/components/schemas/${name}`
}

/** Every object in them refuses a property that it does not list. */
export function describeNamedSchemas(): Record<string, object> {
  const { schemas } = z.toJSONSchema(names, { uri: referTo })
  const sorted = Object.entries(schemas).sort(([one], [other]) => one < other ? -1 : 1)
  return Object.fromEntries(sorted.map(([name, { $schema: _dialect, $id: _id, ...schema }]) => [name, schema]))
}
