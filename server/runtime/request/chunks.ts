import { PassThrough, type Readable } from 'node:stream'
import { setImmediate as nextTurn } from 'node:timers/promises'

/** Anything that gives a body piece by piece, other than a web stream. */
export type Flowing = Partial<Pick<Readable, 'pipe' | 'on' | 'destroy'>> &
  Partial<AsyncIterable<unknown>> & { abort?(): void; getReader?(): ReadableStreamDefaultReader<unknown> }

interface Source {
  next(): Promise<{ done?: boolean; value?: unknown }>
  cancel(): unknown
}

export function isFlowing(value: object): value is Flowing {
  if (typeof (value as Flowing).pipe === 'function') return true
  // An SDK's page of results can be iterated too, and is data.
  return (
    Symbol.asyncIterator in value &&
    ('next' in value || !('toJSON' in value || Array.isArray(Reflect.get(value, 'data'))))
  )
}

export function toBytes(chunk: unknown): Buffer {
  if (typeof chunk === 'string') return Buffer.from(chunk)
  if (ArrayBuffer.isView(chunk)) return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength)
  if (chunk instanceof ArrayBuffer) return Buffer.from(chunk)
  throw new TypeError(
    `A streamed response must give text or bytes, and gave ${chunk === null ? 'null' : `a value of type ${typeof chunk}`}. Use JSON.stringify, or return an array.`,
  )
}

let cancelling = 0

/**
 * Frees a web stream that nothing has read. It may wrap a Node stream: `new Response(nodeStream)` neither hears nor
 * closes that before a first read, and `Readable.toWeb` throws, uncaught, if it is cancelled in the turn of a read.
 */
export function cancelUnread(stream: ReadableStream, mayStart = true): void {
  if (stream.locked) return
  const reader = stream.getReader()
  if (mayStart) reader.read().catch(() => {})
  cancelling++
  void nextTurn().then(() => {
    cancelling--
    reader.cancel().catch(() => {})
  })
}

/** Gives `value` once what `cancelUnread` has put off is done. */
export function afterCancels<Value>(value: Value): Value | Promise<Value> {
  return cancelling === 0 ? value : nextTurn(value)
}

/** Any stream as a web stream of bytes, whose start can be looked at without being taken from it. */
export class Chunks {
  readonly stream: ReadableStream<Uint8Array>
  readonly #source: Source
  readonly #ahead: Promise<Buffer | undefined>[] = []

  constructor(body: ReadableStream | Flowing) {
    this.#source = sourceOf(body as Flowing)
    this.stream = new ReadableStream(
      {
        pull: async (controller) => {
          const chunk = await (this.#ahead.shift() ?? this.#read())
          if (chunk) controller.enqueue(chunk)
          else controller.close()
        },
        cancel: () => this.cancel(),
      },
      { highWaterMark: 0 },
    )
  }

  /** The first `size` bytes or more, unless the body is shorter or `isLate` comes true first. */
  async start(size: number, isLate: () => boolean): Promise<Buffer> {
    const seen: Buffer[] = []
    for (let length = 0; length < size && !isLate(); length += seen.at(-1)!.length) {
      this.#ahead.push(this.#read())
      const chunk = await this.#ahead.at(-1)
      if (!chunk) break
      seen.push(chunk)
    }
    return seen.length === 1 ? seen[0]! : Buffer.concat(seen)
  }

  cancel(): void {
    // A generator ends only when it next yields, and nothing should wait for that.
    new Promise((resolve) => resolve(this.#source.cancel())).catch(() => {})
  }

  async #read(): Promise<Buffer | undefined> {
    try {
      for (let next = await this.#source.next(); !next.done; next = await this.#source.next()) {
        const bytes = toBytes(next.value)
        if (bytes.length > 0) return bytes
      }
      return undefined
    } catch (error) {
      this.cancel()
      throw error
    }
  }
}

function sourceOf(body: Flowing): Source {
  if (body.getReader) {
    const reader = body.getReader()
    return { next: () => reader.read(), cancel: () => reader.cancel() }
  }
  if (!body[Symbol.asyncIterator]) {
    const through = new PassThrough()
    const { next } = sourceOf(through)
    body.on?.('error', (error: Error) => through.destroy(error))
    body.pipe!(through)
    return { next, cancel: () => [through.destroy(), body.destroy ? body.destroy() : body.abort?.()] }
  }
  // An error that nothing hears ends the process. The iterator still finds it.
  if (body.pipe) body.on?.('error', () => {})
  const iterator = body[Symbol.asyncIterator]!()
  return {
    next: () => iterator.next(),
    cancel: () => (body.pipe && body.destroy ? body.destroy() : iterator.return?.()),
  }
}
