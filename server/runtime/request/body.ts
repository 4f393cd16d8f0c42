import { bodyIsGone, payloadTooLarge } from '../errors/app-error.ts'
import { Collector } from './collector.ts'

/** Where a request's bytes come from. It hands chunks to the body until that wants no more, and goes on when called again. */
export type BodySource = (body: RequestBody) => void

/** A request's body, for all of its readers. Each gets the whole of it or a rejection. */
export class RequestBody {
  readonly #source: BodySource | undefined
  readonly #limit: number
  /** What a stream has yet to take or, once the body is kept, all that has come. */
  #bytes: Collector
  #size = 0
  /** How many bytes a stream has taken that were not kept for other readers. */
  #lost = 0
  #isKept = false
  #isWanted = false
  #isEnded: boolean
  #failure: unknown = undefined
  #readers: (() => void)[] = []

  /** Without a source, the body is empty. */
  constructor(source: BodySource | undefined, limit: number) {
    this.#source = source
    this.#limit = limit
    this.#bytes = new Collector(limit)
    this.#isEnded = source === undefined
  }

  get isEmpty(): boolean {
    return this.#source === undefined
  }

  /** Whether `whole` has been asked for, and is still on its way. */
  get isAwaited(): boolean {
    return this.#isWanted && !this.#isOver
  }

  get isWhole(): boolean {
    return this.#isEnded
  }

  get hasFailed(): boolean {
    return this.#failure !== undefined
  }

  get #isOver(): boolean {
    return this.#isEnded || this.#failure !== undefined
  }

  /** Lets more than one reader have it, at the price of holding it in memory. */
  keep(): void {
    this.#isKept = true
  }

  /** It is no promise where there is nothing to wait for. */
  whole(): Buffer | Promise<Buffer> {
    if (this.#lost > 0) throw bodyIsGone()
    this.#isKept = this.#isWanted = true
    if (!this.#isOver) this.#source!(this)
    if (this.#isEnded) return this.#bytes.bytes()
    return new Promise((resolve, reject) => {
      const settle = (): void => (this.#isEnded ? resolve(this.#bytes.bytes()) : reject(this.#failure))
      if (this.#isOver) return settle()
      this.#readers.push(() => this.#isOver && settle())
    })
  }

  /** A function that gives the next chunk, and undefined at the end. */
  chunks(): () => Promise<Uint8Array | undefined> {
    let offset = 0
    return async () => {
      while (!this.#isOver && this.#size === offset) {
        await new Promise<void>((resolve) => {
          const wake = (): void => resolve(void (this.#readers = this.#readers.filter((other) => other !== wake)))
          this.#readers.push(wake)
          this.#source!(this)
        })
      }
      if (this.#failure !== undefined) throw this.#failure
      if (offset < this.#lost) throw bodyIsGone()
      // A copy, since the reader may change it or give its memory away.
      const chunk = new Uint8Array(this.#bytes.bytes().subarray(offset - this.#lost))
      offset = this.#size
      if (!this.#isKept) [this.#lost, this.#bytes] = [offset, new Collector(this.#limit)]
      return chunk.length > 0 ? chunk : undefined
    }
  }

  /** For the source. Gives whether more is wanted now. */
  add(chunk: Buffer): boolean {
    if (this.#isOver) return false
    this.#size += chunk.length
    if (this.#size > this.#limit) this.fail(payloadTooLarge(this.#limit))
    else if (this.#bytes.add(chunk)) this.#wake()
    return this.isAwaited
  }

  end(): void {
    if (this.#isOver) return
    this.#isEnded = true
    this.#wake()
  }

  /** Does nothing to a body that is whole. Without a reason, the body is gone. */
  fail(reason?: unknown): void {
    if (this.#isOver) return
    this.#failure = reason ?? bodyIsGone()
    this.#wake()
  }

  #wake(): void {
    for (const wake of this.#readers) wake()
  }
}
