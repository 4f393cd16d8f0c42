import type { Hooks } from 'crossws'
import { sanitizeStatusMessage } from 'h3'
import { notFound } from '../errors/app-error.ts'
import { Answer } from './answer.ts'
import { isFlowing, toBytes } from './chunks.ts'
import { rangeOf } from './conditions.ts'
import { wasDecoded } from './encoded.ts'
import type { RequestEvent } from './event.ts'
import { HANDLED, NOT_FOUND } from './h3-private.ts'
import { addsUp, headersOver, indexOfName, removeName, toPairs, type Pairs } from './header-list.ts'
import { toJson, warnOfLoss } from './json.ts'
import { discard, isBlob, isData, isHttpResponse, isJsx, isResponse } from './kinds.ts'
import { Reply } from './reply.ts'
import { alreadyRead, dropEncoding, streamAnswer, wholeAnswer } from './streamed.ts'
import { withUpgradeHook } from './upgrade-hook.ts'

export const JSON_TYPE = 'application/json; charset=utf-8'
const TEXT_TYPE = 'text/plain; charset=utf-8'
const BYTES_TYPE = 'application/octet-stream'

/**
 * Turns what a handler returned into an answer. `status` is for a value that has none and where none is staged.
 * An answer that is not data may have more to find out: pass it through `whenReady`.
 */
export function toAnswer(value: unknown, event: RequestEvent, status: number): Answer {
  try {
    return fromValue(value, event, status)
  } catch (unsendable) {
    discard(value)
    throw unsendable
  }
}

function fromValue(value: unknown, event: RequestEvent, status: number): Answer {
  if (typeof value === 'object' && value !== null) {
    if (value instanceof Answer && value.event === event) return value
    if (value instanceof Reply) return fromReply(value as Reply, event)
    if (isResponse(value)) return fromResponse(value, event)
    if (Object.getPrototypeOf(value) !== Object.prototype && isHttpResponse(value)) {
      const answer = fromBody(
        value.body ?? undefined,
        event,
        value.status ?? event.staged?.status ?? status,
        toPairs(value.headers),
      )
      answer.statusText = sanitizeStatusMessage(value.statusText)
      return answer
    }
  } else if (value === NOT_FOUND) throw notFound()
  else if (value === HANDLED) return fromNodeHandler(event)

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

/** h3 says that a Node handler has answered as soon as that returns, which may be long before it does. */
function fromNodeHandler(event: RequestEvent): Answer {
  const sent = (): Answer => new Answer(event, event.exchange.sentStatus ?? 200, null, [])
  const later = event.exchange.whenSent()
  return later ? sent().readyAfter(later.then(sent)) : sent()
}

function fromReply({ status, body, headers }: Reply, event: RequestEvent): Answer {
  const pairs = headers && toPairs(headers)
  if (!(isResponse(body) || isHttpResponse(body))) return fromBody(body, event, status, pairs)
  const inner = isResponse(body) ? headersOf(body) : toPairs(body.headers)
  for (let i = 0; pairs && i < pairs.length; i += 2) if (!addsUp(pairs[i]!)) removeName(inner, pairs[i]!)
  // Asking for `body` keeps a stream open when its own answer is discarded for this one.
  const content = body instanceof Answer && !body.stream ? body.content : body.body
  return fromBody(content ?? undefined, event, status, inner.concat(pairs ?? []))
}

function fromBody(body: unknown, event: RequestEvent, status: number, own: Pairs | undefined): Answer {
  if (!(Number.isInteger(status) && status >= 200 && status <= 599)) {
    throw new RangeError(`A response status must be a whole number from 200 to 599, and is ${String(status)}.`)
  }
  const stagedType = event.staged?.takeType()
  if (stagedType !== undefined) own = withType(own, stagedType)
  if (body === undefined || hasNoBody(status)) {
    discard(body)
    return new Answer(event, status, null, own ?? [])
  }

  if (typeof body === 'string') return wholeAnswer(event, status, body, withType(own, TEXT_TYPE))
  if (!isData(body)) return fromRawBody(body, event, status, own ?? [])
  if (isJsx(body)) throw new TypeError(`${giver(event)} returned JSX. Name a page's file like about.page.tsx.`)
  if (event.core.dev) warnOfLoss(body, event)
  return wholeAnswer(event, status, typeof body === 'bigint' ? String(body) : toJson(body), withType(own, JSON_TYPE))
}

function fromRawBody(body: unknown, event: RequestEvent, status: number, pairs: Pairs): Answer {
  if (ArrayBuffer.isView(body) || body instanceof ArrayBuffer)
    return wholeAnswer(event, status, toBytes(body), withType(pairs, BYTES_TYPE))
  if (body instanceof Error) throw body
  if (isBlob(body)) return fromBlob(body, event, status, pairs)
  if (body instanceof FormData || body instanceof URLSearchParams) {
    const encoded = new Response(body)
    return streamAnswer(event, status, encoded.body!, withType(pairs, encoded.headers.get('content-type')!))
  }
  if (typeof body === 'object' && (body instanceof ReadableStream || isFlowing(body!)))
    return streamAnswer(event, status, body, pairs)
  throw new TypeError(
    `${giver(event)} returned a ${typeof body}, which cannot be sent. Return data, a reply() or a Response.`,
  )
}

function fromBlob(blob: Blob, event: RequestEvent, status: number, pairs: Pairs): Answer {
  const headers = headersOver(pairs)
  const given = (name: string): string | null => headers.get(name) ?? event.staged?.headers.get(name) ?? null
  const isRanged = status === 200 && given('accept-ranges') !== 'none'
  const range = isRanged ? rangeOf(event, blob.size, [given('etag'), given('last-modified')]) : undefined
  if (range instanceof Reply) return fromReply(range, event)

  const part = range ? blob.slice(range.start, range.end + 1) : blob
  if (isRanged) headers.set('accept-ranges', 'bytes')
  if (range) headers.set('content-range', range.header)
  headers.set('content-length', String(part.size))
  const name = encodeURIComponent((blob as Partial<File>).name ?? '')
  if (name && given('content-disposition') === null)
    headers.set('content-disposition', `filename="${name}"; filename*=UTF-8''${name}`)
  return streamAnswer(event, range ? 206 : status, part.stream(), withType(pairs, blob.type || BYTES_TYPE))
}

function fromResponse(response: Response, event: RequestEvent): Answer {
  if (response.type === 'error') throw new TypeError('Response.error() cannot be sent. Throw an AppError.')
  const { status } = response
  const pairs = headersOf(response)
  const body: unknown = response instanceof Answer ? response.content : bodyOf(response)

  let answer: Answer
  if (body === null || hasNoBody(status)) {
    discard(body)
    answer = new Answer(event, status, null, pairs)
    // The answer to a HEAD has no bytes to go by, and fetch would have decoded those of a GET.
    if (response.url && /^(?:gzip|deflate|br)$/i.test(answer.headers.get('content-encoding') ?? ''))
      dropEncoding(answer)
  } else if (typeof body === 'string') answer = wholeAnswer(event, status, body, pairs)
  else if (ArrayBuffer.isView(body)) answer = wholeAnswer(event, status, toBytes(body), pairs)
  else answer = streamAnswer(event, status, body as ReadableStream, pairs)
  answer.statusText = sanitizeStatusMessage(response.statusText)

  // A mounted app has another context, so its WebSocket hooks come only on its response.
  const { crossws } = response as { crossws?: Partial<Hooks> }
  return crossws ? withUpgradeHook(answer, crossws, (refusal) => fromResponse(refusal, event)) : answer
}

function bodyOf(response: Response): unknown {
  if (response.bodyUsed) throw alreadyRead()
  if (response.body !== undefined) return response.body
  // Some ponyfills have no streams.
  return (async function* () {
    yield await response.arrayBuffer()
  })()
}

function headersOf(response: Response): Pairs {
  const { headers, url } = response
  const pairs = toPairs(headers)
  if (url && wasDecoded(response)) for (const name of ['content-encoding', 'content-length']) removeName(pairs, name)
  if (!(headers instanceof Headers)) {
    // A ponyfill may join its cookies with commas, which no browser would take apart.
    const other = headers as { getSetCookie?(): string[]; raw?(): Record<string, string[]> }
    const cookies = other.getSetCookie?.() ?? other.raw?.()['set-cookie'] ?? []
    if (cookies.length > 0) removeName(pairs, 'set-cookie')
    for (const cookie of cookies) headersOver(pairs).append('set-cookie', cookie)
  }
  // These describe the connection to another server.
  if (url || indexOfName(pairs, 'keep-alive') !== -1)
    for (const name of ['transfer-encoding', 'connection', 'keep-alive']) removeName(pairs, name)
  return pairs
}

function withType(pairs: Pairs | undefined, type: string): Pairs {
  if (!pairs) return ['content-type', type]
  if (indexOfName(pairs, 'content-type') === -1) pairs.push('content-type', type)
  return pairs
}

function giver(event: RequestEvent): string {
  return event.route?.file ?? 'A middleware'
}

export function hasNoBody(status: number): boolean {
  return status === 204 || status === 205 || status === 304
}
