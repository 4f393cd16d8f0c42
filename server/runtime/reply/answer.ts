import type { RequestEvent } from '../routing/event.ts'
import { headersOver, indexOfName, indexOfPair, removeName, type Pairs } from './header-list.ts'

export type Payload = string | Uint8Array | ReadableStream<Uint8Array> | null

/** What every step of a request gives. The promise never rejects. */
export type Outcome = Answer | Promise<Answer>

/**
 * The `Response` that `next()` gives. It keeps its parts as plain values, which go to the socket as they are,
 * and makes a native `Response` only if someone reads its body.
 */
export class Answer {
  readonly event: RequestEvent
  readonly status: number
  statusText = ''
  #payload: Payload
  readonly #pairs: Pairs
  /** The staged headers that are already in `#pairs`. */
  #copied: Pairs | undefined
  #headers: Headers | undefined
  #native: Response | undefined

  constructor(event: RequestEvent, status: number, payload: Payload, pairs: Pairs) {
    this.event = event
    this.status = status
    this.#payload = payload
    this.#pairs = pairs
  }

  get ok(): boolean {
    return this.status >= 200 && this.status < 300
  }

  get headers(): Headers {
    this.#copyStaged()
    return (this.#headers ??= headersOver(this.#pairs))
  }

  /** The body as it will be sent. Text and bytes stay whole even after a middleware has read them. */
  get payload(): Payload {
    const payload = this.#payload
    return this.#native && payload instanceof ReadableStream ? this.#native.body : payload
  }

  get native(): Response {
    return (this.#native ??= new Response(this.#payload as BodyInit | null, {
      status: this.status,
      headers: [...this.headers],
    }))
  }

  /** The headers to send, with the length where it is known. Only `set-cookie` repeats. */
  finalHeaders(): Pairs {
    const pairs = this.#pairs
    this.#copyStaged()
    if (pairs.length > 2) joinRepeats(pairs)
    const payload = this.#payload
    if (typeof payload === 'string') setLength(pairs, Buffer.byteLength(payload))
    else if (payload instanceof Uint8Array) setLength(pairs, payload.byteLength)
    else if (this.status === 204) removeName(pairs, 'content-length')
    else if (payload === null && this.status !== 304 && this.event.req.method !== 'HEAD') setLength(pairs, 0)
    return pairs
  }

  /** Frees the stream of an answer that will not be sent, unless other code has taken its body. */
  discard(): void {
    if (!this.#native && this.#payload instanceof ReadableStream) this.#payload.cancel().catch(() => {})
  }

  /**
   * Brings in what changed on `event.res.headers` since the last call. So a middleware sees staged headers on its
   * response and can change them there, and an answer that is replaced leaves none of its own behind.
   */
  #copyStaged(): void {
    const staged = this.event.staged?.pairs
    if (staged === undefined) return
    const pairs = this.#pairs
    const copied = (this.#copied ??= [])
    const isFirst = copied.length === 0
    const unseen = isFirst ? staged : this.#dropRemoved(staged, copied)
    const added: Pairs = []

    for (let i = 0; i < unseen.length; i += 2) {
      const name = unseen[i]!
      const value = unseen[i + 1]!
      if (indexOfName(pairs, name) === -1) added.push(name, value)
      // A response that was rebuilt from another has the staged cookies already.
      else if (
        name === 'set-cookie' || name === 'vary'
          ? indexOfPair(pairs, name, value) === -1
          : indexOfName(copied, name) !== -1
      )
        added.push(name, value)
    }
    copied.push(...added)
    // What was staged earlier goes first: of two cookies with one name, a browser keeps the later.
    if (isFirst) pairs.unshift(...added)
    else pairs.push(...added)
  }

  /** Removes the copies of headers that are no longer staged, and gives the staged ones that have no copy yet. */
  #dropRemoved(staged: Pairs, copied: Pairs): Pairs {
    const unseen = staged.slice()
    for (let i = 0; i < copied.length;) {
      const name = copied[i]!
      const value = copied[i + 1]!
      if (removePair(unseen, name, value)) i += 2
      else {
        copied.splice(i, 2)
        removePair(this.#pairs, name, value)
      }
    }
    return unseen
  }
}

function removePair(pairs: Pairs, name: string, value: string): boolean {
  const at = indexOfPair(pairs, name, value)
  if (at !== -1) pairs.splice(at, 2)
  return at !== -1
}

function setLength(pairs: Pairs, length: number): void {
  removeName(pairs, 'content-length')
  removeName(pairs, 'transfer-encoding')
  pairs.push('content-length', `${length}`)
}

function joinRepeats(pairs: Pairs): void {
  for (let i = 0; i < pairs.length; i += 2) {
    const name = pairs[i]!
    if (name === 'set-cookie') continue
    for (let at = indexOfName(pairs, name, i + 2); at !== -1; at = indexOfName(pairs, name, at)) {
      const joined = `${pairs[i + 1]}, ${pairs.splice(at, 2)[1]}`
      pairs[i + 1] = name === 'vary' ? uniqueTokens(joined) : joined
    }
  }
}

function uniqueTokens(list: string): string {
  return [...new Map(list.split(',').map((token) => [token.trim().toLowerCase(), token.trim()])).values()].join(', ')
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
