/** Class instances count, and arrays, dates, files and promises do not. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

const NOTHING = Object.freeze(Object.create(null) as object)

/** An object that inherits no key, and that V8 keeps in its fast form, as it does not `Object.create(null)`. */
export function emptyRecord<Value>(): Record<string, Value> {
  return Object.create(NOTHING) as Record<string, Value>
}

const LAST_INDEX = 2 ** 32 - 2

export function startsWithDigit(key: string): boolean {
  const code = key.charCodeAt(0)
  return code >= 48 && code <= 57
}

/** Given the key 1000, V8 makes room for all the numbers below it: 12 kB. It stops that once it has seen a large one. */
export function keepSparse<Given extends object>(record: Given): Given {
  if (!(LAST_INDEX in record) && Reflect.set(record, LAST_INDEX, 0)) Reflect.deleteProperty(record, LAST_INDEX)
  return record
}

/** With ordinary objects for those of `emptyRecord`. Some libraries hand their input on to the app as it is. */
export function toOrdinary(value: unknown, isInner = false): unknown {
  if (isInner && Array.isArray(value)) return value.map((item) => toOrdinary(item, true))
  if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) !== NOTHING) return value
  const copy: Record<string, unknown> = {}
  for (const [key, field] of Object.entries(value)) {
    if (startsWithDigit(key)) keepSparse(copy)
    if (key !== '__proto__') copy[key] = toOrdinary(field, true)
  }
  return copy
}
