import { AppError } from 'espalier'

/** Gives back a parameter that SQLite and PostgreSQL both store and return unchanged, and throws for any other. */
export function checkParameter(value: unknown, index: number) {
  if (typeof value === 'string') {
    // PostgreSQL refuses a NUL, and libsql cuts the text short there. It is a client that sends one.
    if (value.includes('\0')) throw AppError.badRequest('Text cannot have a NUL character')
    return value
  }
  if (value === null || typeof value === 'boolean' || value instanceof Uint8Array) return value
  if (typeof value === 'number' && Number.isFinite(value)) return value
  if (typeof value === 'bigint' && BigInt.asIntN(64, value) === value) return value
  throw new TypeError(
    `SQL parameter ${index + 1} is not text, a finite number, a 64-bit bigint, a boolean, bytes or null. ` +
      'Store a Date with toISOString(), and an object or an array with JSON.stringify()',
  )
}

/** An integer from the database: a number, unless that would lose digits. */
export function toInteger(value: bigint | string) {
  return Number.isSafeInteger(Number(value)) ? Number(value) : BigInt(value)
}
