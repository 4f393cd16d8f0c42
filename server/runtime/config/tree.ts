export type Tree = Record<string, unknown>

/** Whether a value is a plain object, which merges. Arrays and class instances are single values. */
export function isTree(value: unknown): value is Tree {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/** Reads own keys only, so that `constructor` is a key like any other. */
export function valueAt(root: unknown, ...path: PropertyKey[]): unknown {
  let value = root
  for (const key of path) {
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined
    value = Reflect.get(value, key)
  }
  return value
}

/** `over` on top of `under`, sharing no plain object or array with either. `undefined` sets nothing. */
export function merge(under: unknown, over: unknown): unknown {
  if (over === undefined) return under === undefined ? undefined : merge(undefined, under)
  if (Array.isArray(over)) return over.map((item) => merge(undefined, item))
  if (!isTree(over)) return over
  const below = isTree(under) ? under : {}
  const keys = Object.keys({ ...below, ...over })
  return Object.fromEntries(keys.map((key) => [key, merge(valueAt(below, key), valueAt(over, key))]))
}

/** A value as it was typed, in a variable or in YAML without quotes: only the schema knows if `1.0` is a number. */
export class Unquoted {
  readonly text: string
  /** What YAML takes it for. */
  readonly guess: unknown

  constructor(text: string, guess?: unknown) {
    this.text = text
    this.guess = guess
  }
}
