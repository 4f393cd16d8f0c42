import type { ParsePayload } from 'zod/v4/core'
import type { Budget } from './budget.ts'
import { MAX_ERRORS, wordBriefly } from './check.ts'
import { sizeOf } from './footprint.ts'

export type Result = ParsePayload | Promise<ParsePayload>
export type Run = (payload: ParsePayload, frame: Frame) => Result

/** A field, or the items of a list. */
export interface Part {
  run: Run
  steps: number
  /** Whether the value decides how often it is run. Only then are its issues sure to be reported, and so can end a list. */
  repeats: boolean
}

/** How many checks may wait for a promise at once. Each object or list that is being checked may always have one. */
const BATCH = 500
export const ISSUE_BYTES = 400
const WAITING_BYTES = 800
const PROMISE_STEPS = 4

export function after(result: Result, next: (payload: ParsePayload) => Result): Result {
  return result instanceof Promise ? result.then(next) : next(result)
}

/** What follows is unchecked, so no refinement or transform may see the value that holds it. */
function cutShort(payload: ParsePayload): ParsePayload {
  payload.issues.push({ code: 'custom', message: 'The rest was not checked', input: undefined, continue: false })
  return payload
}

/** The checking of one object, list or union. zod takes it for its context, and so hands it to each part. */
export class Frame {
  /** For zod, as is `error`. */
  readonly async: boolean
  readonly error: typeof wordBriefly = wordBriefly
  readonly budget: Budget
  /** Where the memory of results is added up, so that an option of a union that fails can give it back. */
  account: { bytes: number }
  /** What the two sides of an intersection gave. */
  sides: unknown[] | undefined
  /** The results of unions and intersections, by the value that they were given. */
  readonly known: Map<Run, Map<unknown, Result>>
  readonly #depth: number
  readonly #issues: unknown[]
  #held = 0
  #errors = 0
  #running = 0
  #waiting: (() => void)[] | undefined
  #next = 0

  constructor(outer: Pick<Frame, 'async' | 'budget' | 'account' | 'known'>, issues: unknown[], depth = 0) {
    this.async = outer.async
    this.budget = outer.budget
    this.account = outer.account
    this.known = outer.known
    this.#issues = issues
    this.#depth = depth
  }

  get hasRoom(): boolean {
    return this.#running === 0 || this.budget.running < BATCH
  }

  get hasEnoughErrors(): boolean {
    return this.#errors >= MAX_ERRORS
  }

  /** A frame for the same value, or with `levels`, for one inside it. */
  open({ issues }: ParsePayload, levels = 0): Frame {
    this.budget.descend(this.#depth + levels)
    return new Frame(this, issues, this.#depth + levels)
  }

  close(): void {
    if (this.#held > 0) this.budget.take(-this.#held * ISSUE_BYTES)
  }

  /** Pays for issues that are kept until this frame closes. */
  hold(count: number): void {
    this.#held += count
    this.budget.take(count * ISSUE_BYTES)
  }

  /** Pays for a value that is part of the result. */
  keep(value: unknown): void {
    const bytes = sizeOf(value, this.budget.layouts)
    this.account.bytes += bytes
    this.budget.take(bytes)
  }

  /** Checks a part, now or when there is room. It never throws or rejects. */
  visit(part: Part, payload: ParsePayload): Result {
    if (this.hasRoom || this.budget.ending) return this.#start(part, payload)
    this.budget.take(WAITING_BYTES)
    return new Promise((resolve) => {
      ;(this.#waiting ??= []).push(() => resolve(this.#start(part, payload)))
    })
  }

  #start(part: Part, payload: ParsePayload): Result {
    const { budget } = this
    if (part.repeats && this.hasEnoughErrors) return payload
    const given = payload.value
    if (budget.ending) return this.#finish(part, given, cutShort(payload))
    budget.step(part.steps)
    if (this.#issues.length > this.#held) this.hold(this.#issues.length - this.#held)
    let result: Result
    try {
      result = part.run(payload, this)
    } catch (thrown) {
      result = this.#fail(thrown)
    }
    return result instanceof Promise ? this.#await(part, given, result) : this.#finish(part, given, result)
  }

  #await(part: Part, given: unknown, result: Promise<ParsePayload>): Result {
    const { budget } = this
    budget.step(PROMISE_STEPS)
    budget.take(WAITING_BYTES)
    budget.running++
    this.#running++
    const settle = (payload: ParsePayload): ParsePayload => {
      budget.take(-WAITING_BYTES)
      budget.running--
      this.#running--
      budget.resume()
      this.#finish(part, given, payload)
      while (this.#waiting && this.#next < this.#waiting.length && this.hasRoom) {
        budget.take(-WAITING_BYTES)
        this.#waiting[this.#next++]!()
      }
      return payload
    }
    return result.then(settle, (thrown: unknown) => settle(this.#fail(thrown)))
  }

  #fail(thrown: unknown): ParsePayload {
    this.budget.end(thrown)
    return cutShort({ value: undefined, issues: [] })
  }

  #finish(part: Part, given: unknown, result: ParsePayload): ParsePayload {
    if (result.value !== given) this.keep(result.value)
    const { issues } = result
    if (issues.length === 0) return result
    // Each level copies the path of each issue.
    this.budget.step(issues.length * (1 + ((issues[0]!.path?.length ?? 0) >> 3)))
    const isLast = part.repeats && (this.#errors += issues.length) >= MAX_ERRORS
    if (issues.length <= MAX_ERRORS && !isLast) return result
    issues.length = Math.min(issues.length, MAX_ERRORS)
    return cutShort(result)
  }
}
