import { keepSparse, startsWithDigit } from './record.ts'

// Estimates of what V8 takes for a value on a 64-bit machine, in bytes.

/** With more fields than this, an object that was built key by key becomes a hash table, at six times the size. */
export const NARROW = 16
/** With more than this it stays one. */
const WIDE = 128

/** Without what the value holds. `layouts` has the lists of keys that have been paid for, which objects share. */
export function sizeOf(value: unknown, layouts: Set<string>): number {
  if (typeof value === 'string') return 24 + value.length
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint' ? 24 : 0
  if (Array.isArray(value)) return 48 + 8 * value.length
  if (value instanceof Date) return 112
  if (value instanceof Map || value instanceof Set) return 200 + 48 * value.size
  if (ArrayBuffer.isView(value)) return 200
  const keys = Object.keys(value)
  if (keys.length > WIDE || (keys.length > 0 && startsWithDigit(keys[0]!))) return 160 + 56 * keys.length
  if (keys.length <= NARROW) return 56 + 8 * keys.length
  const isNew = layouts.size < layouts.add(keys.join()).size
  return 56 + (isNew ? 128 : 10) * keys.length
}

/** The same fields, in no more memory than `sizeOf` says. */
export function compact(record: object): object {
  const keys = Object.keys(record)
  if (keys.length > 0 && startsWithDigit(keys[0]!)) return Object.assign(keepSparse({}), record)
  return keys.length > NARROW && keys.length <= WIDE ? { ...record } : record
}
