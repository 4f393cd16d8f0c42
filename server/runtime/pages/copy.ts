/** Deeper data may hold itself, which `JSON.stringify` has the message for. */
const MAX_DEPTH = 32

/**
 * What `JSON.parse(JSON.stringify(value))` gives, at a fraction of the cost of parsing. It knows only plain objects,
 * arrays, dates and the usual primitives, and gives undefined for data with anything else.
 */
export function plainCopy(value: unknown, depth = 0): unknown {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value
  // JSON has no NaN and no -0.
  if (typeof value === 'number') return Number.isFinite(value) ? value + 0 : null
  if (typeof value !== 'object' || depth === MAX_DEPTH) return undefined

  const { toJSON } = value as Partial<Date>
  if (toJSON !== undefined) return toJSON === Date.prototype.toJSON ? (value as Date).toJSON() : undefined
  if (Array.isArray(value)) {
    const items: unknown[] = []
    for (let i = 0; i < value.length; i++) {
      const item = plainCopy(value[i], depth + 1)
      if (item === undefined) return undefined
      items.push(item)
    }
    return items
  }

  const prototype = Object.getPrototypeOf(value) as unknown
  if (prototype !== Object.prototype && prototype !== null) return undefined
  // A spread keeps the object's shape, and is much quicker than adding each field.
  const fields: Record<string, unknown> = { ...value }
  for (const key in fields) {
    const given = fields[key]
    if (typeof given === 'string') continue
    if (given === undefined) delete fields[key]
    else if ((fields[key] = plainCopy(given, depth + 1)) === undefined) return undefined
  }
  return fields
}
