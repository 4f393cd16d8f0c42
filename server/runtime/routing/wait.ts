import type { AppError } from '../errors/app-error.ts'
import { recover, whereOf, type ErrorHandler } from '../errors/recover.ts'
import type { Answer, Outcome } from '../reply/answer.ts'
import { discard } from '../reply/to-answer.ts'
import type { RequestEvent } from './event.ts'

/** A step that is waiting for a promise of the app's. */
export interface Waiter {
  depth: number
  errors: ErrorHandler[]
  /** Undefined once the step has its outcome. */
  resolve: ((outcome: Outcome) => void) | undefined
  earlier: Waiter | undefined
}

/** Waits for a promise of the app's in such a way that `interrupt` can answer in its place. `finish` never throws. */
export function wait(
  event: RequestEvent,
  depth: number,
  errors: ErrorHandler[],
  promise: PromiseLike<unknown>,
  finish: (value: unknown, event: RequestEvent) => Outcome,
  fail?: (thrown: unknown) => Outcome,
): Promise<Answer> {
  return new Promise((resolve) => {
    const waiter: Waiter = (event.waiters = { depth, errors, resolve, earlier: event.waiters })
    Promise.resolve(promise).then(
      (value) => {
        if (!waiter.resolve) return discard(value)
        waiter.resolve = undefined
        resolve(finish(value, event))
      },
      (thrown: unknown) => {
        if (!waiter.resolve) return logLate(event, thrown)
        waiter.resolve = undefined
        resolve(fail ? fail(thrown) : recover(event, thrown, errors))
      },
    )
  })
}

/** Makes the innermost waiting step fail, so that the middleware around it sees the error like any other. */
export function interrupt(event: RequestEvent, reason: AppError): void {
  let innermost: Waiter | undefined
  for (let waiter = event.waiters; waiter; waiter = waiter.earlier) {
    if (waiter.resolve && waiter.depth > (innermost?.depth ?? 0)) innermost = waiter
  }
  event.abort(reason)
  if (!innermost) return
  const { resolve, errors } = innermost
  innermost.resolve = undefined
  resolve!(recover(event, reason, errors))
}

function logLate(event: RequestEvent, thrown: unknown): void {
  if (thrown === event.interruption || (thrown as Error | undefined)?.name === 'AbortError') return
  event.log.error({ ...whereOf(event), err: thrown }, 'A request failed after it had been given up')
}
