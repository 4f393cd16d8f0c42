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

/** An array repeats its name. A field with no value is left out. */
export function toPairs(fields: Fields = {}): [string, string | Blob][] {
  return Object.entries(fields).flatMap(([name, field]) =>
    [field]
      .flat()
      .filter((value) => value !== undefined && value !== null)
      .map((value): [string, string | Blob] => [name, value instanceof Blob ? value : toText(value)]),
  )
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

function holdsFile(fields: unknown): boolean {
  return Object.values(fields ?? {})
    .flat()
    .some((value) => value instanceof Blob)
}
