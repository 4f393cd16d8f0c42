import { HTTPResponse } from 'h3'
import { Answer } from './answer.ts'
import { cancelUnread, Chunks, isFlowing } from './chunks.ts'
import { HTTP_RESPONSE } from './h3-private.ts'
import { Reply } from './reply.ts'

// Tells apart the kinds of value that a handler may return.

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && typeof (value as PromiseLike<unknown>).then === 'function'
}

/** Whether a value is sent as JSON, text or nothing, and so is not a finished response or a raw body. */
export function isData(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'symbol' && typeof value !== 'function'
  const prototype = Object.getPrototypeOf(value) as unknown
  if (prototype === Array.prototype) return true
  if (prototype === Object.prototype) return !isFlowing(value) && !isResponse(value)
  return !(
    isResponse(value) ||
    value instanceof Reply ||
    value instanceof Error ||
    isHttpResponse(value) ||
    ArrayBuffer.isView(value) ||
    isBlob(value) ||
    isFlowing(value) ||
    [ArrayBuffer, ReadableStream, FormData, URLSearchParams].some((type) => value instanceof type)
  )
}

/** Also true of a ponyfill's, or another copy of undici's. */
export function isResponse(value: unknown): value is Response {
  const given = value as Partial<Response> | null | undefined
  return (
    typeof given?.arrayBuffer === 'function' &&
    typeof given.status === 'number' &&
    typeof given.headers?.get === 'function'
  )
}

export function isBlob(value: unknown): value is Blob {
  const given = value as Partial<Blob> | null | undefined
  return typeof given?.stream === 'function' && typeof given.slice === 'function' && typeof given.size === 'number'
}

export function isHttpResponse(value: unknown): value is HTTPResponse {
  return value instanceof HTTPResponse || (typeof value === 'object' && value !== null && HTTP_RESPONSE in value)
}

/** Whether something that was thrown is a 3xx response. It never throws. */
export function isRedirect(value: unknown): boolean {
  try {
    const status = value instanceof Reply || isResponse(value) || isHttpResponse(value) ? (value.status as number) : 0
    return status >= 300 && status < 400
  } catch {
    return false
  }
}

export function isJsx(value: unknown): boolean {
  return typeof (value as { $$typeof?: unknown } | null)?.$$typeof === 'symbol'
}

/** Frees whatever stream a value holds that will not be sent. */
export function discard(value: unknown): void {
  if (typeof value !== 'object' || value === null) return
  try {
    if (value instanceof Answer) value.discard()
    else if (value instanceof Reply || isResponse(value) || isHttpResponse(value)) discard(value.body)
    else if (value instanceof ReadableStream) cancelUnread(value)
    else if (isFlowing(value)) new Chunks(value).cancel()
  } catch {
    // It is in use elsewhere, or was never a stream.
  }
}
