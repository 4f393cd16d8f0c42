import type { ServerRequest } from 'srvx'
import { createBodyTooLargeError } from 'srvx/body-limit'
import { isAppError } from '../errors/app-error.ts'
import type { RequestBody } from './body.ts'
import { EMPTY } from './collector.ts'
import { LAZY } from './copy.ts'
import type { RequestEvent } from './event.ts'
import { LazyHeaders } from './lazy-headers.ts'

const decoder = new TextDecoder()

/**
 * `event.req`. A native `Request` with its signal costs as much as all the rest of a request, and most code only reads
 * a header. `globals.ts` makes a native one where that is needed.
 */
export class LazyRequest {
  readonly context: object
  readonly #event: RequestEvent
  #headers: Headers | undefined
  #stream: ReadableStream<Uint8Array> | undefined
  #isUsed: boolean

  constructor(event: RequestEvent, isUsed: boolean, headers?: Headers) {
    this.context = event.context
    this.#event = event
    this.#isUsed = isUsed
    this.#headers = headers
  }

  /** Whether a request is one of these itself. h3's own body limit puts a proxy in its place, which is not. */
  static is<Given extends object>(request: Given): request is Given & Pick<LazyRequest, 'isTaken' | 'take' | 'again'> {
    return #event in request
  }

  get method(): string {
    return this.#event.exchange.method
  }

  get url(): string {
    return this.#event.exchange.url
  }

  get headers(): Headers {
    return (this.#headers ??= new LazyHeaders(this.#event.exchange) as unknown as Headers)
  }

  get signal(): AbortSignal {
    return this.#event.signal
  }

  get ip(): string | undefined {
    return this.#event.exchange.ip
  }

  get runtime(): ServerRequest['runtime'] {
    return this.#event.runtime
  }

  get waitUntil(): (promise: Promise<unknown>) => void {
    return (promise) => this.#event.waitUntil(promise)
  }

  get bodyUsed(): boolean {
    return this.#isUsed && this.#source !== null
  }

  get body(): ReadableStream<Uint8Array> | null {
    const source = this.#source
    if (!source) return null
    this.#stream ??= this.#toStream(source)
    return this.#stream
  }

  get #source(): RequestBody | null {
    return this.#event.exchange.body
  }

  /** Whether it is known to have no body, or an empty one. */
  get isEmpty(): boolean {
    return this.#source?.isEmpty ?? true
  }

  /** Whether the body has been read, or is being. Asking `body` would make a stream. */
  get isTaken(): boolean {
    return this.bodyUsed || (this.#stream?.locked ?? false)
  }

  /** Uses the body up. The bytes are shared with other readers. */
  take(): Buffer | Promise<Buffer> {
    this.#refuseUsed()
    this.#isUsed = true
    this.#stream?.getReader()
    return this.#source?.whole() ?? EMPTY
  }

  /** The same request with its body unread. The body must have been kept. */
  again(): ServerRequest {
    return new LazyRequest(this.#event, false, this.headers) as unknown as ServerRequest
  }

  clone(): ServerRequest {
    this.#refuseUsed()
    this.#source?.keep()
    return new LazyRequest(this.#event, false, new Headers(this.headers)) as unknown as ServerRequest
  }

  text(): Promise<string> {
    return this.#read((bytes) => decoder.decode(bytes))
  }

  json(): Promise<unknown> {
    return this.#read((bytes) => JSON.parse(decoder.decode(bytes)) as unknown)
  }

  bytes(): Promise<Uint8Array> {
    return this.#read((bytes) => new Uint8Array(bytes))
  }

  arrayBuffer(): Promise<ArrayBuffer> {
    return this.#read((bytes) => new Uint8Array(bytes).buffer)
  }

  blob(): Promise<Blob> {
    return this.#read((bytes) => this.#typed(bytes).blob())
  }

  formData(): Promise<FormData> {
    return this.#read((bytes) => this.#typed(bytes).formData())
  }

  async #read<T>(convert: (bytes: Buffer) => T | Promise<T>): Promise<T> {
    try {
      return convert(await this.take())
    } catch (error) {
      throw this.#forReader(error)
    }
  }

  #toStream(source: RequestBody): ReadableStream<Uint8Array> {
    const next = source.chunks()
    const stream = new ReadableStream<Uint8Array>(
      {
        pull: async (controller) => {
          this.#isUsed = true
          const chunk = await next().catch((error: unknown) => Promise.reject(this.#forReader(error)))
          if (chunk) controller.enqueue(chunk)
          else controller.close()
        },
        cancel: () => void (this.#isUsed = true),
      },
      { highWaterMark: 0 },
    )
    if (this.#isUsed) stream.getReader()
    return stream
  }

  #typed(bytes: Buffer): Response {
    const type = this.headers.get('content-type')
    return new Response(bytes as BodyInit, { headers: type === null ? {} : { 'content-type': type } })
  }

  #refuseUsed(): void {
    if (this.isTaken) throw new TypeError('Body is unusable: Body has already been read')
  }

  /** Other people's code reads these bodies, and knows these errors but no `AppError`. */
  #forReader(error: unknown): unknown {
    if (!isAppError(error)) return error
    if (error.status === 413) return createBodyTooLargeError(this.#event.plan.bodyLimit)
    return error.status === 499 ? new DOMException(error.message, 'AbortError') : error
  }
}

Object.setPrototypeOf(LazyRequest.prototype, Request.prototype)
Object.defineProperties(LazyRequest.prototype, {
  [LAZY]: { value: true },
  [Symbol.for('nodejs.util.inspect.custom')]: {
    value(this: LazyRequest): object {
      return { method: this.method, url: this.url, headers: this.headers }
    },
  },
})
let blank: Request | undefined
for (const key of Object.getOwnPropertyNames(Request.prototype)) {
  // Options such as `mode` and `redirect` have their defaults.
  if (Object.hasOwn(LazyRequest.prototype, key)) continue
  const get = (): unknown => Reflect.get((blank ??= new Request('http://localhost/')), key)
  Object.defineProperty(LazyRequest.prototype, key, { get })
}
// Hosts and adapters assign these, as they would on a native request.
for (const key of ['ip', 'runtime', 'waitUntil']) {
  Object.defineProperty(LazyRequest.prototype, key, {
    set(this: LazyRequest, value: unknown) {
      Object.defineProperty(this, key, { value, writable: true, configurable: true })
    },
  })
}
