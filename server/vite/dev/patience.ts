import { setTimeout as sleep } from 'node:timers/promises'

/** A start or a load that takes longer than this may never end, so it no longer holds up a save or a stop. */
export const PATIENCE_MS = 5000
export const POLL_MS = 100

export class GaveUp extends Error {}

interface Wait {
  file: string
  isLate: boolean
  /** A save has replaced what it waits for. */
  isOutdated: boolean
}

interface Surroundings {
  /** Waiting for the compiler is slow at worst. */
  isCompiling(): boolean
  /** Whether a stop is waiting, or a save. The watcher repeats itself, so its word counts only after `since`. */
  isWanted(since: number): boolean
  onLate(file: string): void
}

/** Names each module that does not finish loading, and from then on lets a save or a stop end the wait for it. */
export class Patience {
  readonly #surroundings: Surroundings
  readonly #waits = new Set<Wait>()

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings
  }

  get isAnyLate(): boolean {
    return [...this.#waits].some(({ isLate }) => isLate)
  }

  /** Settles as `work` does, or rejects with `GaveUp`. */
  watch<T>(file: string, work: Promise<T>): Promise<T> {
    const wait: Wait = { file, isLate: false, isOutdated: false }
    this.#waits.add(wait)
    return new Promise<T>((resolve, reject) => {
      const timer = setTimeout(() => void this.#outwait(wait).then(reject), PATIENCE_MS).unref()
      void work.then(resolve, reject).finally(() => clearTimeout(timer))
    }).finally(() => this.#waits.delete(wait))
  }

  /** After a save. It ends the waits that are late, and those for a file that will be loaded afresh. */
  outdate(isStale: (file: string) => boolean): void {
    for (const wait of this.#waits) wait.isOutdated ||= wait.isLate || isStale(wait.file)
  }

  async #outwait(wait: Wait): Promise<GaveUp> {
    const surroundings = this.#surroundings
    let since = Infinity
    for (; this.#waits.has(wait); await sleep(POLL_MS, undefined, { ref: false })) {
      if (!wait.isLate && surroundings.isCompiling()) continue
      if (wait.isOutdated) break
      if (![...this.#waits].some(({ file, isLate, isOutdated }) => file === wait.file && isLate && !isOutdated))
        surroundings.onLate(wait.file)
      wait.isLate = true
      since = Math.min(since, performance.now())
      if (surroundings.isWanted(since)) break
    }
    return new GaveUp(`Gave up on ${wait.file}, which had not finished loading.`)
  }
}
