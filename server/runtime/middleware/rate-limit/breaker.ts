import type { Logger } from 'pino'
import { messageOf } from '../../errors/module-error.ts'

const TIMEOUT_MS = 500
const RETRY_MS = 1000

/** Keeps requests from waiting for a Redis that is away. During an outage one request a second tries it. */
export class Breaker {
  readonly #isConnected: () => boolean
  /** Undefined while Redis answers. */
  #retryAt: number | undefined

  constructor(isConnected: () => boolean) {
    this.#isConnected = isConnected
  }

  /** Gives undefined, at once or through the promise, where `command` has no result in time. */
  attempt(command: () => Promise<number>, log: Logger): Promise<number | undefined> | undefined {
    const isRetry = this.#retryAt !== undefined
    if (this.#retryAt !== undefined) {
      // A client that is not connected would queue the command.
      if (performance.now() < this.#retryAt || !this.#isConnected()) return undefined
      this.#retryAt = performance.now() + RETRY_MS
    }
    return inTime(command()).then(
      (result) => {
        if (isRetry) {
          this.#retryAt = undefined
          log.info('Redis is back, and rate limits are shared again')
        }
        return result
      },
      (error: unknown) => {
        if (this.#retryAt !== undefined) return undefined
        this.#retryAt = performance.now() + RETRY_MS
        // The message alone: the error also lists the command's arguments, and a key may be a secret.
        const reason = messageOf(error)
        log.warn({ reason }, 'Redis is unavailable, so rate limits are counted in this process until it is back')
        return undefined
      },
    )
  }
}

function inTime(work: Promise<number>): Promise<number> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new Error(`No answer in ${TIMEOUT_MS} ms`))
    // After a busy spell timers run before sockets are read, and the answer may be there already.
    const timer = setTimeout(() => setImmediate(giveUp), TIMEOUT_MS).unref()
    void work.then(resolve, reject).then(() => clearTimeout(timer))
  })
}
