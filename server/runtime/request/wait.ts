import type { AppError } from '../errors/app-error.ts'
import type { Answer, MaybeAnswer } from './answer.ts'
import type { RequestEvent } from './event.ts'
import { discard } from './kinds.ts'
import { recover, whereOf, type ErrorHandler } from './recover.ts'

/** A step that is waiting for a promise of the app's. */
export interface PendingStep {
  depth: number
  errors: ErrorHandler[]
  /** Undefined once the step has its result. */
  resolve: ((result: MaybeAnswer) => void) | undefined
  earlier: PendingStep | undefined
}

/** Waits for a promise of the app's in such a way that `interrupt` can answer in its place. `finish` never throws. */
export function wait(
  event: RequestEvent,
  depth: number,
  errors: ErrorHandler[],
  promise: PromiseLike<unknown>,
  finish: (value: unknown, event: RequestEvent) => MaybeAnswer,
  fail?: (thrown: unknown) => MaybeAnswer,
): Promise<Answer> {
  return new Promise((resolve) => {
    const step: PendingStep = (event.pendingSteps = { depth, errors, resolve, earlier: event.pendingSteps })
    Promise.resolve(promise).then(
      (value) => {
        if (!step.resolve) return discard(value)
        step.resolve = undefined
        resolve(finish(value, event))
      },
      (thrown: unknown) => {
        if (!step.resolve) return logLate(event, thrown)
        step.resolve = undefined
        resolve(fail ? fail(thrown) : recover(event, thrown, errors))
      },
    )
  })
}

/** The answer, once its stream has begun or whatever else it waits for is known. A failure goes to `errors`, or `fail`. */
export function whenReady(
  answer: Answer,
  errors: ErrorHandler[],
  fail?: (thrown: unknown) => MaybeAnswer,
): MaybeAnswer {
  const { event, ready } = answer
  if (!ready) return answer
  answer.ready = undefined
  return wait(event, ++event.depth, errors, ready, (settled) => whenReady(settled as Answer, errors, fail), fail)
}

/** Makes the innermost waiting step fail, so that the middleware around it sees the error like any other. */
export function interrupt(event: RequestEvent, reason: AppError): void {
  let innermost: PendingStep | undefined
  for (let step = event.pendingSteps; step; step = step.earlier) {
    if (step.resolve && step.depth > (innermost?.depth ?? 0)) innermost = step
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
