import { isSame } from '../../shared/is-same.ts'
import { cancelUnread } from './chunks.ts'
import type { RequestEvent } from './event.ts'
import { HeaderList, indexOfName, removeName, type Pairs } from './header-list.ts'
import { joinRepeats, mergeChanges, mergeStaged } from './merge.ts'

export type Content = string | Uint8Array | ReadableStream<Uint8Array> | null

/** What every step of a request gives. The promise never rejects. */
export type MaybeAnswer = Answer | Promise<Answer>

/**
 * The `Response` that `next()` gives. It keeps its parts as plain values, which go to the socket as they are,
 * and makes a native `Response` only if someone reads its body.
 */
export class Answer {
  readonly event: RequestEvent
  readonly status: number
  /** The headers that it was made with, before any staged ones joined them. */
  readonly given: Pairs
  statusText = ''
  /** The size of text or bytes, once `finalHeaders` has stated it. */
  length = -1
  /** Set while the answer is not yet known to be the right one. It gives the one that is. See `whenReady`. */
  ready: Promise<Answer> | undefined = undefined
  #content: Content
  readonly #pairs: Pairs
  /** The staged headers as they were when they were last merged in. */
  #merged: Pairs | undefined
  #headers: Headers | undefined
  #native: Response | undefined

  constructor(event: RequestEvent, status: number, content: Content, pairs: Pairs) {
    this.event = event
    this.status = status
    this.given = pairs
    this.#content = content
    const staged = event.staged?.pairs
    this.#pairs = staged ? mergeStaged(staged, pairs) : pairs
    this.#merged = staged?.slice()
  }

  get ok(): boolean {
    return this.status >= 200 && this.status < 300
  }

  get headers(): Headers {
    this.#followStaged()
    return (this.#headers ??= new AnswerHeaders(this.#pairs, this.event) as unknown as Headers)
  }

  /** The content, where that is a stream. */
  get stream(): ReadableStream<Uint8Array> | undefined {
    const { content } = this
    return isStream(content) ? content : undefined
  }

  get isEventStream(): boolean {
    return this.headers.get('content-type')?.toLowerCase().startsWith('text/event-stream') ?? false
  }

  /** Makes the answer wait for `work`, which may give another in its place, or fail. */
  readyAfter(work: Promise<Answer | undefined | void>): this {
    this.ready = work.then(
      (other) => (other ? (this.discard(), other) : this),
      (error: unknown) => (this.discard(), Promise.reject(error)),
    )
    this.ready.catch(() => {})
    return this
  }

  /** The body as it will be sent. Text and bytes stay whole even after a middleware has read them. */
  get content(): Content {
    const content = this.#content
    return this.#native && isStream(content) ? this.#native.body : content
  }

  get native(): Response {
    return (this.#native ??= new Response(this.#content as BodyInit | null, {
      status: this.status,
      headers: [...this.headers],
    }))
  }

  /** The headers to send, with the length where it is known. Only `set-cookie` repeats. */
  finalHeaders(): Pairs {
    const pairs = this.#pairs
    this.#followStaged()
    if (pairs.length > 2) joinRepeats(pairs)
    const { status } = this
    const content = this.#content
    if (typeof content === 'string' && content !== '') setLength(pairs, (this.length = Buffer.byteLength(content)))
    else if (content instanceof Uint8Array) setLength(pairs, (this.length = content.byteLength))
    else if (status === 204) removeName(pairs, 'content-length')
    else if (!content && status !== 304 && !this.#omitsBody()) setLength(pairs, (this.length = 0))
    else {
      // Node garbles a Latin-1 `content-disposition` that comes after the length.
      const at = indexOfName(pairs, 'content-length')
      if (at !== -1) pairs.push(...pairs.splice(at, 2))
    }
    return pairs
  }

  /** Whether a middleware has read the stream that was to be sent. */
  get isSpent(): boolean {
    return this.#native !== undefined && isStream(this.#content) && (this.#native.bodyUsed || this.#native.body!.locked)
  }

  /** Frees the stream of an answer that will not be sent. Where other code may yet read it, that waits for the end. */
  discard(): void {
    if (!isStream(this.#content)) return
    // An event stream that has begun may not end before its next event.
    const cancel = (): void => cancelUnread(this.stream!, !this.isEventStream)
    if (this.#native) this.event.onFinish(cancel)
    else cancel()
  }

  /** Whether the handler left out a body only because the request is a HEAD, so that 0 is not its length. */
  #omitsBody(): boolean {
    if (this.event.method !== 'HEAD') return false
    return indexOfName(this.#pairs, 'content-length') !== -1 || (this.status === 200 && this.#content === null)
  }

  /** A middleware may go on changing `event.res.headers` after `next()`. */
  #followStaged(): void {
    const staged = this.event.staged?.pairs
    if (staged === undefined || (this.#merged && isSame(staged, this.#merged))) return
    mergeChanges(this.#pairs, this.#merged ?? [], staged)
    this.#merged = staged.slice()
  }
}

/** What a middleware deletes from its response is unstaged too, or rebuilding the response would bring it back. */
class AnswerHeaders extends HeaderList {
  readonly #event: RequestEvent

  constructor(pairs: Pairs, event: RequestEvent) {
    super(pairs)
    this.#event = event
  }

  override delete(name: string): void {
    super.delete(name)
    this.#event.staged?.headers.delete(name)
  }
}

function isStream(content: Content): content is ReadableStream<Uint8Array> {
  return typeof content !== 'string' && content instanceof ReadableStream
}

function setLength(pairs: Pairs, length: number): void {
  removeName(pairs, 'content-length')
  removeName(pairs, 'transfer-encoding')
  pairs.push('content-length', `${length}`)
}

// The rest of `Response` comes from the native one.
Object.setPrototypeOf(Answer.prototype, Response.prototype)
for (const key of ['body', 'bodyUsed', 'type', 'url', 'redirected'] as const) {
  Object.defineProperty(Answer.prototype, key, {
    get(this: Answer) {
      return this.native[key]
    },
  })
}
for (const key of ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'] as const) {
  Object.defineProperty(Answer.prototype, key, {
    value(this: Answer) {
      return this.native[key]()
    },
  })
}
Object.defineProperties(Answer.prototype, {
  clone: {
    value(this: Answer): Response {
      return new Response(this.native.clone().body, {
        status: this.status,
        statusText: this.statusText,
        headers: [...this.headers],
      })
    },
  },
  [Symbol.for('nodejs.util.inspect.custom')]: {
    value(this: Answer): unknown {
      return { status: this.status, headers: this.headers }
    },
  },
})
