export type Fields = Record<string, unknown>

/** A call gives at most one of these. */
export interface Content {
  body?: unknown
  form?: Fields
  json?: unknown
}

/** A value as the server's converter reads it back. */
export function toText(value: unknown): string {
  return value instanceof Date ? value.toISOString() : String(value)
}

type Pair = [string, string | Blob]

/** Nested fields get names such as `items[0][qty]`. A list of plain values repeats its name. No value gives no pair. */
export function toPairs(fields: Fields = {}): Pair[] {
  return Object.entries(fields).flatMap(([name, value]) => pairsOf(name, value))
}

function pairsOf(name: string, value: unknown): Pair[] {
  const parts = partsOf(value)
  if (!parts)
    return value === undefined || value === null ? [] : [[name, value instanceof Blob ? value : toText(value)]]
  const repeats = Symbol.iterator in (value as object) && !parts.some(([, part]) => partsOf(part))
  return parts.flatMap(([key, part]) => {
    if (/\][.[]/.test(key)) throw new TypeError(`The key ${key} in ${name} would be read as two. Send it as JSON.`)
    return pairsOf(repeats ? name : `${name}[${key}]`, part)
  })
}

/** Undefined for what has a text of its own, such as a date or a URL, and for a file. */
function partsOf(value: unknown): [string, unknown][] | undefined {
  if (Array.isArray(value) || value instanceof Set) return Object.entries([...value])
  if (!value || typeof value !== 'object') return undefined
  return typeof value.toString !== 'function' || toText(value) === '[object Object]' ? Object.entries(value) : undefined
}

/** The body to send, and its type where `Request` would not set one. */
export function encodeBody({ body, form, json = body }: Content): [body?: BodyInit, type?: string] {
  if (typeof body === 'string' || body instanceof FormData || body instanceof URLSearchParams) return [body]
  if (ArrayBuffer.isView(body) || [ArrayBuffer, Blob, ReadableStream].some((type) => body instanceof type))
    return [body as BodyInit, (body as Blob).type || 'application/octet-stream']

  if (holdsFile(form ?? body)) {
    const data = new FormData()
    for (const [name, value] of toPairs(form ?? (body as Fields))) data.append(name, value)
    return [data]
  }
  if (form) return [new URLSearchParams(toPairs(form) as string[][])]
  return json === undefined ? [] : [JSON.stringify(json), 'application/json']
}

/** An object with `toJSON` may hold more than it sends, itself included. */
function holdsFile(value: unknown): boolean {
  if (value instanceof Blob) return true
  return !(value as { toJSON?: unknown } | undefined)?.toJSON && !!partsOf(value)?.some(([, part]) => holdsFile(part))
}
