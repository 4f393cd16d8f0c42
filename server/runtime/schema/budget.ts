import { routineError } from '../errors/app-error.ts'

const MIB = 1024 * 1024
const MAX_NESTING = 512

/** The request whose input is checked. Once it is given up, no more checks are started. */
export interface Owner {
  readonly interruption?: unknown
}

/** What one run of a schema may still use. It is ended and not thrown out of, which would leave promises unheard. */
export class Budget {
  readonly layouts: Set<string> = new Set()
  /** The checks that are waiting for a promise. */
  running = 0
  /** Why the run's result does not count. */
  ending: { thrown: unknown } | undefined
  readonly #what: string
  readonly #owner: Owner
  readonly #maxSteps: number
  readonly #maxBytes: number
  #steps = 0
  #bytes = 0

  /** `what` names the input, such as "the body". `size` is its length in bytes, or Infinity for no limits. */
  constructor(what: string, size: number, owner: Owner) {
    this.#what = what
    this.#owner = owner
    this.#maxSteps = 1_000_000 + 10 * size
    this.#maxBytes = Math.max(48 * MIB, 24 * size)
  }

  step(count: number): void {
    if ((this.#steps += count) > this.#maxSteps) this.#refuse(`${this.#maxSteps} steps`)
  }

  /** A negative number gives memory back. */
  take(bytes: number): void {
    if ((this.#bytes += bytes) > this.#maxBytes) this.#refuse(`${Math.floor(this.#maxBytes / MIB)} MiB of memory`)
  }

  /** JSON is never this deep, but what the app's own parser gives may even hold itself. */
  descend(depth: number): void {
    if (depth > MAX_NESTING && this.#maxSteps < Infinity) this.#refuse(`${MAX_NESTING} levels of nesting`)
  }

  /** After a wait, in which the request may have been given up. */
  resume(): void {
    if (this.#owner.interruption) this.end(this.#owner.interruption)
  }

  end(thrown: unknown): void {
    this.ending ??= { thrown }
  }

  #refuse(limit: string): void {
    if (this.ending) return
    this.end(
      routineError(400, 'BAD_REQUEST', `Validating ${this.#what} passes the limit of ${limit}. Send less at once`),
    )
  }
}
