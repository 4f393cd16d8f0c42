export const EMPTY: Buffer = Buffer.alloc(0)

/** Gathers chunks in one growing buffer: a list of a million one-byte chunks would take a hundred times their size. */
export class Collector {
  readonly #limit: number
  #buffer: Buffer = EMPTY
  #size = 0

  constructor(limit: number) {
    this.#limit = limit
  }

  get size(): number {
    return this.#size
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
