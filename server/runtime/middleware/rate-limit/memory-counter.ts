interface Window {
  count: number
  endsAt: number
}

const CAPACITY = 100_000

/** Counts in fixed windows, with a bound on its keys, no timer and no promise. */
export class MemoryCounter {
  readonly #windows = new Map<string, Window>()
  readonly #limit: number
  readonly #windowMs: number
  readonly #capacity: number
  #sweepAt = 0

  constructor(limit: number, windowMs: number, capacity: number = CAPACITY) {
    this.#limit = limit
    this.#windowMs = windowMs
    this.#capacity = capacity
  }

  get size(): number {
    return this.#windows.size
  }

  /** Counts a request. Gives the milliseconds that its client must wait, which is 0 within the limit. */
  count(key: string, now: number): number {
    if (now >= this.#sweepAt) this.#dropEnded(now)
    let window = this.#windows.get(key)
    if (!window || window.endsAt <= now) {
      if (!window && this.#windows.size >= this.#capacity) this.#makeRoom(now)
      window = { count: 0, endsAt: now + this.#windowMs }
      // A copy, because a string that was cut from a header keeps the whole header in memory.
      this.#windows.set(structuredClone(key), window)
    }
    return ++window.count > this.#limit ? window.endsAt - now : 0
  }

  #dropEnded(now: number): void {
    this.#sweepAt = now + this.#windowMs
    for (const [key, { endsAt }] of this.#windows) if (endsAt <= now) this.#windows.delete(key)
  }

  /** Frees a quarter of the table, lowest counts first: to push a client out, a flood must outdo it on most other keys. */
  #makeRoom(now: number): void {
    this.#dropEnded(now)
    const excess = this.#windows.size - Math.floor(this.#capacity * 0.75)
    if (excess <= 0) return
    const counts = Float64Array.from(this.#windows.values(), ({ count }) => count).sort()
    const cutoff = counts[excess - 1]!
    let ties = excess - counts.indexOf(cutoff)
    for (const [key, { count }] of this.#windows) {
      if (count < cutoff || (count === cutoff && ties-- > 0)) this.#windows.delete(key)
    }
  }
}
