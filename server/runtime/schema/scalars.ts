// Each of these gives the text back where it does not convert, so that the schema reports it.

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i
/** The length is bounded because BigInt() takes more than linear time. */
const INTEGER = /^[+-]?\d{1,4096}$/
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)(Z|[+-]\d\d:?\d\d)?)?$/i
const BOOLEANS = new Map<string, boolean>([
  ...['true', '1', 'on', 'yes'].map((word) => [word, true] as const),
  ...['false', '0', 'off', 'no'].map((word) => [word, false] as const),
])

export function toNumber(text: string): number | string {
  const number = DECIMAL.test(text) ? Number(text) : NaN
  if (!Number.isFinite(number)) return text
  // A long id that was rounded would name another record.
  const isRounded = !Number.isSafeInteger(number) && INTEGER.test(text) && String(number) !== text
  return isRounded ? text : number
}

export function toBigInt(text: string): bigint | string {
  return INTEGER.test(text) ? BigInt(text) : text
}

export function toBoolean(text: string): boolean | string {
  return BOOLEANS.get(text.toLowerCase()) ?? text
}

/** A time without a zone is UTC, so that the result does not depend on the server's. */
export function toDate(text: string): Date | string {
  const [, day, time = '00:00', zone = 'Z'] = ISO_DATE.exec(text) ?? []
  if (!day) return text
  const date = new Date(`${day}T${time}${zone.toUpperCase()}`)
  // Date turns 30 February into a day in March.
  return Number.isNaN(date.getTime()) || !new Date(day).toISOString().startsWith(day) ? text : date
}

/** The member of an enum or literal that the text spells. */
export function toMember(text: string, members: ReadonlySet<unknown>): unknown {
  if (members.has(text)) return text
  if (text === '') return undefined
  return [toNumber(text), toBoolean(text), toBigInt(text)].find((value) => members.has(value)) ?? text
}
