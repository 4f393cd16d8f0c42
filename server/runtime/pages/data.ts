import { routineError, type AppError } from '../errors/app-error.ts'
import { deferredIn, type Deferred } from '../request/deferred.ts'
import type { RequestEvent } from '../request/event.ts'
import { toJson, warnOfLoss } from '../request/json.ts'
import { report } from '../request/recover.ts'
import { plainCopy } from './copy.ts'

/** What a `GET` gave a page or a layout. It is JSON from here on, so no component can change a service's state. */
export class Data {
  /** With `null` in the place of each deferred value. Undefined where there is no data. */
  readonly json: string | undefined
  readonly later: readonly Later[]
  #spare: unknown

  constructor(value: unknown, later: readonly Later[] = []) {
    this.#spare = plainCopy(value)
    this.json = value === undefined ? undefined : toJson(this.#spare ?? value)
    this.later = later
  }

  /** A value of its own for each render, as the browser will parse it. */
  read(): unknown {
    const spare = this.#spare
    if (spare === undefined) return this.json === undefined ? undefined : JSON.parse(this.json)
    this.#spare = undefined
    return spare
  }
}

export const NO_DATA: Data = new Data(undefined)

/** A page's own clock runs out this much before the request's, so that it can still be sent in place of a 504. */
const LEAD_MS = 20
const LONGEST_TIMER_MS = 2 ** 31 - 1

export function toData(value: unknown, event: RequestEvent): Data {
  if (value === undefined) return NO_DATA
  if (event.core.dev) warnOfLoss(value, event)
  const deferred = deferredIn(value)
  if (!deferred) return new Data(value)
  const rest: Record<string, unknown> = { ...value }
  for (const key of deferred.keys()) rest[key] = null
  return new Data(
    rest,
    [...deferred].map(([key, one]) => new Later(key, one, event)),
  )
}

/** One deferred value of one request. A failure is logged once, however many renders meet it. */
export class Later {
  readonly key: string
  /** Gives `json`, and never rejects. */
  readonly done: Promise<string>
  /** A `Settled`, once the value has ended. */
  json: string | undefined
  error: AppError | undefined
  readonly #event: RequestEvent
  #resolve!: (json: string) => void

  constructor(key: string, { promise }: Deferred, event: RequestEvent) {
    this.key = key
    this.#event = event
    this.done = new Promise((resolve) => (this.#resolve = resolve))
    promise
      .then((value) => this.#resolve((this.json ??= toJson({ value }))))
      .catch((thrown: unknown) => this.fail(thrown))
  }

  fail(thrown: unknown): void {
    if (this.json !== undefined) return
    const { status, code, message } = (this.error = report(this.#event, thrown))
    try {
      this.json = toJson({ error: this.error })
    } catch {
      this.json = toJson({ error: { status, code, message } })
    }
    this.#resolve(this.json)
  }
}

/** Fails the values that are still missing when `server.request_timeout` has passed. Gives a function that calls this off. */
export function limitTime(later: readonly Later[], event: RequestEvent): () => void {
  const seconds = event.config.server.request_timeout
  if (seconds === 0) return () => {}
  const left = event.deadline === undefined ? seconds * 1000 : event.deadline - performance.now()
  const timer = setTimeout(
    () => {
      const reason = routineError(504, 'TIMEOUT', `The request took longer than ${seconds} s`)
      for (const one of later) one.fail(reason)
      event.abort(reason)
    },
    Math.min(Math.max(left - LEAD_MS, 0), LONGEST_TIMER_MS),
  )
  const clear = (): void => clearTimeout(timer)
  void Promise.all(later.map(({ done }) => done)).then(clear)
  return clear
}
