import { limitBodyStream } from 'srvx/body-limit'
import { bodyIsGone, payloadTooLarge } from '../errors/app-error.ts'
import { Collector, EMPTY } from '../request/collector.ts'
import { copyRequest } from '../request/copy.ts'
import type { RequestEvent } from '../request/event.ts'
import { LazyRequest } from '../request/lazy-request.ts'

export function isBodiless({ method }: RequestEvent): boolean {
  return method === 'GET' || method === 'HEAD'
}

/** The request's body, read once and kept. It is no promise where there is nothing to wait for. */
export function bytesOf(event: RequestEvent): Buffer | Promise<Buffer> {
  return (event.rawBody ??= read(event))
}

/** Makes `event.req` readable again. */
export function restoreBody(event: RequestEvent, bytes: Buffer): void {
  if (bytes.length === 0) return
  const { req } = event
  event.req = LazyRequest.is(req) ? req.again() : copyRequest(req, { body: bytes as BodyInit })
}

/** Holds a limit that is smaller than the plan's, for every later reader. */
export function lowerLimit(event: RequestEvent, limit: number): void {
  const { req, rawBody } = event
  const length = Buffer.isBuffer(rawBody) ? rawBody.length : Number(req.headers.get('content-length'))
  if (length > limit) throw payloadTooLarge(limit)
  if (req.bodyUsed || !req.body || req.body.locked) return
  const body = limitBodyStream(req.body, limit, { createError: payloadTooLarge })
  event.req = copyRequest(req, { body })
}

function read(event: RequestEvent): Buffer | Promise<Buffer> {
  if (isBodiless(event)) return EMPTY
  const req = event.usedReq
  if (!req) return event.exchange.body?.whole() ?? EMPTY
  if (LazyRequest.is(req) ? req.isTaken : req.bodyUsed || req.body?.locked) throw bodyIsGone()
  if (LazyRequest.is(req)) return req.take()
  return req.body ? readStream(event, req.body) : EMPTY
}

async function readStream(event: RequestEvent, stream: ReadableStream<Uint8Array>): Promise<Buffer> {
  const body = new Collector(event.plan.bodyLimit)
  const reader = stream.getReader()
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    if (body.add(Buffer.from(chunk.value))) continue
    reader.cancel().catch(() => {})
    throw payloadTooLarge(event.plan.bodyLimit)
  }
  return body.bytes()
}
