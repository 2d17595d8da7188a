const copies = new WeakSet<object>()

/** A deeply frozen copy of plain data. A value that came from here is returned as it is. */
export function frozenCopy<Value extends object>(value: Value): Value {
  if (copies.has(value)) return value
  const copy = copyAndFreeze(value) as Value
  copies.add(copy)
  return copy
}

function copyAndFreeze(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value
  // A date cannot be frozen, so each reader of a row gets one that is no longer the row's.
  if (value instanceof Date) return new Date(value)
  if (ArrayBuffer.isView(value)) return structuredClone(value)
  if (Array.isArray(value)) return Object.freeze(value.map(copyAndFreeze))
  return Object.freeze(Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, copyAndFreeze(inner)])))
}
