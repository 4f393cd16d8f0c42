/** Class instances count, and arrays, dates, files and promises do not. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]'
}

const NOTHING = Object.freeze(Object.create(null) as object)

/** An object that inherits no key, and that V8 keeps in its fast form, as it does not `Object.create(null)`. */
export function emptyRecord<Value>(): Record<string, Value> {
  return Object.create(NOTHING) as Record<string, Value>
}
