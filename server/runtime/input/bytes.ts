import type { IncomingMessage } from 'node:http'
import { types } from 'node:util'
import { limitBodyStream } from 'srvx/body-limit'
import { NodeRequest } from 'srvx/node'
import { bodyIsGone, clientLeft, payloadTooLarge } from '../errors/normalize.ts'
import { copyRequest } from '../http/request.ts'
import type { RequestEvent } from '../routing/event.ts'

const EMPTY: Buffer = Buffer.alloc(0)

export function isBodiless({ method }: RequestEvent): boolean {
  return method === 'GET' || method === 'HEAD'
}

/** The request's body, read once and kept. It is no promise where there is nothing to wait for. */
export function bytesOf(event: RequestEvent): Buffer | Promise<Buffer> {
  return (event.rawBody ??= read(event))
}

/** Makes `event.req` readable again. */
export function restoreBody(event: RequestEvent, bytes: Buffer): void {
  if (bytes.length > 0) event.req = copyRequest(event.req, { body: bytes as BodyInit })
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
  const source = event.untouched ?? (isOriginal(event.req) ? event.nodeContext?.req : undefined)
  if (source) {
    const { headers } = source
    const isEmpty = !headers['transfer-encoding'] && (headers['content-length'] ?? '0') === '0'
    if (isEmpty && source.httpVersionMajor === 1) return EMPTY
    if (source.readableFlowing === null && !source.readableDidRead) return readSocket(event, source)
  }
  const { req } = event
  if (req.bodyUsed || req.body?.locked) throw bodyIsGone()
  return req.body ? readStream(event, req.body) : EMPTY
}

/** h3's own body limit puts a proxy in the request's place. */
function isOriginal(req: Request): boolean {
  return Object.getPrototypeOf(req) === NodeRequest.prototype && !types.isProxy(req)
}

function readSocket(event: RequestEvent, source: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    if (source.destroyed) return reject(clientLeft())
    const body = new Collector(event.plan.bodyLimit)
    const onData = (chunk: Buffer): void => {
      if (body.add(chunk)) return
      source.off('data', onData).off('end', onEnd).pause()
      reject(payloadTooLarge(event.plan.bodyLimit))
    }
    const onEnd = (): void => resolve((event.rawBody = body.bytes()))
    source.on('data', onData).on('end', onEnd)
    source.on('close', () => source.readableEnded || reject(clientLeft()))
  })
}

async function readStream(event: RequestEvent, stream: ReadableStream<Uint8Array>): Promise<Buffer> {
  const body = new Collector(event.plan.bodyLimit)
  const reader = stream.getReader()
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    if (body.add(Buffer.from(chunk.value))) continue
    reader.cancel().catch(() => {})
    throw payloadTooLarge(event.plan.bodyLimit)
  }
  return (event.rawBody = body.bytes())
}

/** Gathers chunks in one growing buffer: a list of a million one-byte chunks would take a hundred times their size. */
class Collector {
  readonly #limit: number
  #buffer = EMPTY
  #size = 0

  constructor(limit: number) {
    this.#limit = limit
  }

  /** False where the chunk passes the limit. */
  add(chunk: Buffer): boolean {
    const size = this.#size + chunk.length
    if (size > this.#limit) return false
    if (this.#size === 0) this.#buffer = chunk
    else {
      if (size > this.#buffer.length) this.#buffer = Buffer.concat([this.#buffer], Math.min(size * 2, this.#limit))
      this.#buffer.set(chunk, this.#size)
    }
    this.#size = size
    return true
  }

  bytes(): Buffer {
    return this.#size === this.#buffer.length ? this.#buffer : this.#buffer.subarray(0, this.#size)
  }
}
