import { PassThrough, Readable } from 'node:stream'
import { HTTPResponse, sanitizeStatusMessage } from 'h3'
import { notFound } from '../errors/app-error.ts'
import { Answer, type Content } from './answer.ts'
import type { RequestEvent } from './event.ts'
import { HANDLED, HTTP_RESPONSE, NOT_FOUND, WEBSOCKET_HOOKS } from './h3-private.ts'
import { addsUp, indexOfName, removeName, toPairs, type Pairs } from './header-list.ts'
import { toJson } from './json.ts'
import { Reply } from './reply.ts'

export const JSON_TYPE = 'application/json; charset=utf-8'
const TEXT_TYPE = 'text/plain; charset=utf-8'
const BYTES_TYPE = 'application/octet-stream'

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function'
}

/** Whether a value is sent as JSON, text or nothing, and so is not a finished response or a raw body. */
export function isData(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'symbol' && typeof value !== 'function'
  const prototype = Object.getPrototypeOf(value) as unknown
  if (prototype === Object.prototype || prototype === Array.prototype) return !isPipeable(value)
  return !(
    value instanceof Response ||
    value instanceof Reply ||
    value instanceof Error ||
    isHttpResponse(value) ||
    isRawBody(value)
  )
}

/** Turns what a handler returned into an answer. `status` is for a value that has none and where none is staged. */
export function toAnswer(value: unknown, event: RequestEvent, status: number): Answer {
  if (typeof value === 'object' && value !== null && Object.getPrototypeOf(value) !== Object.prototype) {
    if (value instanceof Answer && value.event === event) return value
    if (value instanceof Response) return fromResponse(value, event)
    if (value instanceof Reply) return fromReply(value as Reply, event)
    if (isHttpResponse(value)) {
      const answer = fromBody(
        value.body ?? undefined,
        event,
        value.status ?? event.staged?.status ?? status,
        toPairs(value.headers),
      )
      answer.statusText = sanitizeStatusMessage(value.statusText)
      return answer
    }
    if (value instanceof Error) throw value
  } else if (typeof value === 'symbol') {
    if (value === NOT_FOUND) throw notFound()
    if (value === HANDLED) return new Answer(event, event.exchange.sentStatus ?? 200, null, [])
  }

  const { staged } = event
  const answer = fromBody(value, event, statusOf(value, event, status), undefined)
  if (staged?.statusText) answer.statusText = sanitizeStatusMessage(staged.statusText)
  // Like the type, the status is used up.
  if (staged?.status !== undefined) staged.status = staged.statusText = undefined
  return answer
}

/** The status that a plain value is sent with. `responses` picks its schema by the same rule. */
export function statusOf(value: unknown, event: RequestEvent, usual: number): number {
  return event.staged?.status ?? (value === undefined && usual === 200 ? 204 : usual)
}

function fromReply({ status, body, headers }: Reply, event: RequestEvent): Answer {
  const pairs = headers && toPairs(headers)
  if (!(body instanceof Response || isHttpResponse(body))) return fromBody(body, event, status, pairs)
  const inner = toPairs(body.headers)
  for (let i = 0; pairs && i < pairs.length; i += 2) if (!addsUp(pairs[i]!)) removeName(inner, pairs[i]!)
  return fromBody(body.body ?? undefined, event, status, inner.concat(pairs ?? []))
}

function fromBody(body: unknown, event: RequestEvent, status: number, own: Pairs | undefined): Answer {
  if (!(Number.isInteger(status) && status >= 200 && status <= 599)) {
    throw new RangeError(`A response status must be a whole number from 200 to 599, and is ${String(status)}.`)
  }
  const stagedType = event.staged?.takeType()
  if (stagedType !== undefined && indexOfName((own ??= []), 'content-type') === -1) own.push('content-type', stagedType)
  if (body === undefined || hasNoBody(status)) {
    discard(body)
    return new Answer(event, status, null, own ?? [])
  }

  let content: Content
  let type: string | undefined
  if (typeof body === 'string') {
    content = body
    type = TEXT_TYPE
  } else if (isData(body)) {
    if (isJsx(body))
      throw new TypeError(
        `${event.route?.file ?? 'A middleware'} returned JSX. Name a page's file like about.page.tsx.`,
      )
    content = typeof body === 'bigint' ? String(body) : toJson(body)
    type = JSON_TYPE
  } else [content, type] = fromRawBody(body, event, (own ??= []))

  if (type === undefined || (own && indexOfName(own, 'content-type') !== -1))
    return new Answer(event, status, content, own ?? [])
  own?.push('content-type', type)
  return new Answer(event, status, content, own ?? ['content-type', type])
}

function fromRawBody(body: unknown, event: RequestEvent, pairs: Pairs): [Content, type: string | undefined] {
  if (ArrayBuffer.isView(body)) return [new Uint8Array(body.buffer, body.byteOffset, body.byteLength), BYTES_TYPE]
  if (body instanceof ArrayBuffer) return [new Uint8Array(body), BYTES_TYPE]
  if (body instanceof ReadableStream) return [unread(body), undefined]
  if (body instanceof Readable) return [Readable.toWeb(body) as ReadableStream<Uint8Array>, undefined]
  if (isPipeable(body)) {
    const through = new PassThrough()
    body.on?.('error', (error) => through.destroy(error))
    return [Readable.toWeb(body.pipe(through)) as ReadableStream<Uint8Array>, undefined]
  }
  if (body instanceof Blob) {
    removeName(pairs, 'content-length')
    pairs.push('content-length', String(body.size))
    if (
      body instanceof File &&
      body.name &&
      indexOfName(pairs, 'content-disposition') === -1 &&
      !event.staged?.headers.has('content-disposition')
    ) {
      const name = encodeURIComponent(body.name)
      pairs.push('content-disposition', `filename="${name}"; filename*=UTF-8''${name}`)
    }
    return [body.stream(), body.type || BYTES_TYPE]
  }
  if (body instanceof FormData || body instanceof URLSearchParams) {
    const encoded = new Response(body)
    return [encoded.body, encoded.headers.get('content-type')!]
  }
  if (body instanceof Error) throw body
  throw new TypeError(
    `${event.route?.file ?? 'A middleware'} returned a ${typeof body}, which cannot be sent. Return data, a reply() or a Response.`,
  )
}

function fromResponse(response: Response, event: RequestEvent): Answer {
  if (response.type === 'error') throw new TypeError('Response.error() cannot be sent. Throw an AppError.')
  const pairs = toPairs(response.headers)
  if (response.url !== '') {
    // It came from fetch(), which has decoded the body. The other headers describe that connection.
    if (indexOfName(pairs, 'content-encoding') !== -1) removeName(pairs, 'content-length')
    for (const name of ['content-encoding', 'transfer-encoding', 'connection', 'keep-alive']) removeName(pairs, name)
  }
  // A mounted app has another context, so its WebSocket hooks come only on its response.
  if ('crossws' in response) Reflect.set(event.context, WEBSOCKET_HOOKS, response.crossws)
  const answer = new Answer(event, response.status, response.body && unread(response.body, response.bodyUsed), pairs)
  answer.statusText = sanitizeStatusMessage(response.statusText)
  return answer
}

function unread(stream: ReadableStream<Uint8Array>, used = false): ReadableStream<Uint8Array> {
  if (used || stream.locked) throw alreadyRead()
  return stream
}

export function alreadyRead(): Error {
  return new TypeError(
    'The body of this response has already been read. Make a new Response for each request, or read a clone().',
  )
}

export function hasNoBody(status: number): boolean {
  return status === 204 || status === 205 || status === 304
}

/** Frees whatever stream a value holds that will not be sent. */
export function discard(value: unknown): void {
  if (value instanceof Answer) value.discard()
  else if (value instanceof Response || value instanceof Reply || value instanceof HTTPResponse) discard(value.body)
  else if (value instanceof ReadableStream) value.cancel().catch(() => {})
  else if (value instanceof Readable) value.on('error', () => {}).destroy()
}

function isHttpResponse(value: unknown): value is HTTPResponse {
  return value instanceof HTTPResponse || (typeof value === 'object' && value !== null && HTTP_RESPONSE in value)
}

function isPipeable(
  value: unknown,
): value is { pipe(to: PassThrough): PassThrough; on?(name: 'error', listener: (error: Error) => void): void } {
  return typeof (value as Readable).pipe === 'function'
}

function isJsx(value: unknown): boolean {
  return typeof (value as { $$typeof?: unknown } | null)?.$$typeof === 'symbol'
}

function isRawBody(value: object): boolean {
  return (
    ArrayBuffer.isView(value) ||
    isPipeable(value) ||
    [ArrayBuffer, ReadableStream, Blob, FormData, URLSearchParams].some((type) => value instanceof type)
  )
}
