import { recover, type ErrorHandler } from '../errors/recover.ts'
import { Answer, type Outcome } from '../reply/answer.ts'
import { isThenable, NOT_FOUND, toAnswer } from '../reply/to-answer.ts'
import type { RequestEvent } from './event.ts'
import { wait } from './wait.ts'

/** The rest of a request, from some point of its chain. It never throws, and is async only where the app's code is. */
export type Step = (event: RequestEvent) => Outcome

export type Handler = (event: RequestEvent) => unknown

export interface RawNext {
  (added?: object): Outcome
  orThrow(added?: object): Promise<Answer>
}

export type RawMiddleware = ((event: RequestEvent, next: RawNext) => unknown) & { [STRICT]?: RawMiddleware }

/** On the result of `middleware()`: the function that it was given. */
export const STRICT: unique symbol = Symbol.for('espalier.middleware')

export interface Layer {
  middleware: RawMiddleware
  /** Both are undefined in a route's `use`, which belongs to the matched file. */
  file?: string
  errors?: ErrorHandler[]
}

/** Builds a chain once, so that a request pays only for the calls. The first layer is the outermost. */
export function compose(layers: Layer[], handler: Handler): Step {
  return layers.reduceRight<Step>((inner, layer) => wrap(layer, inner), endpoint(handler))
}

function endpoint(handler: Handler): Step {
  return (event) => {
    const depth = ++event.depth
    try {
      const value = handler(event)
      return isThenable(value)
        ? wait(event, depth, event.plan.errors, value, finishHandler)
        : finishHandler(value, event)
    } catch (thrown) {
      return recover(event, thrown, event.plan.errors)
    }
  }
}

function finishHandler(value: unknown, event: RequestEvent): Outcome {
  const { plan } = event
  try {
    const shown = plan.present?.(value, event)
    return shown ? wait(event, ++event.depth, plan.errors, shown, finishShown) : toAnswer(value, event, plan.status)
  } catch (thrown) {
    return recover(event, thrown, plan.errors)
  }
}

function finishShown(answer: unknown): Outcome {
  return answer as Answer
}

function wrap(layer: Layer, inner: Step): Step {
  const middleware = layer.middleware[STRICT] ?? layer.middleware
  const isStrict = middleware !== layer.middleware

  return (event) => {
    const call = new Call(event, layer, inner, isStrict)
    const next = ((added) => call.next(added)) as RawNext
    next.orThrow = (added) => call.nextOrThrow(added)

    try {
      const value = middleware(event, next)
      // `return next()` is by far the most common middleware, and needs nothing more.
      if (value !== undefined && value === call.result) return call.result
      return isThenable(value) ? call.wait(value) : call.finish(value)
    } catch (thrown) {
      return call.fail(thrown)
    }
  }
}

/** One run of one middleware. */
class Call {
  readonly depth: number
  /** What `next` gives. Once the middleware has answered, that answer: a late `next()` runs nothing. */
  result: Outcome | undefined = undefined
  readonly #event: RequestEvent
  readonly #layer: Layer
  readonly #inner: Step
  readonly #isStrict: boolean
  readonly #statusWrites: number

  constructor(event: RequestEvent, layer: Layer, inner: Step, isStrict: boolean) {
    this.depth = ++event.depth
    this.#event = event
    this.#layer = layer
    this.#inner = inner
    this.#isStrict = isStrict
    this.#statusWrites = isStrict ? 0 : (event.staged?.statusWrites ?? 0)
  }

  get errors(): ErrorHandler[] {
    return this.#layer.errors ?? this.#event.plan.errors
  }

  next(added?: object): Outcome {
    if (this.result) return this.result
    const event = this.#event
    if (event.interruption) return (this.result = recover(event, event.interruption, this.errors))
    if (added) Object.assign(event.locals, added)
    return (this.result = this.#inner(event))
  }

  async nextOrThrow(added?: object): Promise<Answer> {
    const event = this.#event
    const answer = await this.next(added)
    // A middleware further in may have rebuilt the error's response, or replaced it with a success.
    if (!event.error || (answer !== event.errorAnswer && answer.status < 400)) return answer
    event.errorAnswer = answer
    throw event.error
  }

  wait(promise: PromiseLike<unknown>): Promise<Answer> {
    return wait(
      this.#event,
      this.depth,
      this.errors,
      promise,
      (value) => this.finish(value),
      (thrown) => this.fail(thrown),
    )
  }

  finish(value: unknown): Outcome {
    const event = this.#event
    if (value === undefined || value === NOT_FOUND) {
      if (this.result) return this.result
      if (this.#isStrict) return this.fail(this.#silence())
      const { status = 0, statusWrites = 0 } = event.staged ?? {}
      if (status < 300 || statusWrites === this.#statusWrites) return this.next()
    }
    try {
      return this.#settle(toAnswer(value === NOT_FOUND ? undefined : value, event, 200))
    } catch (thrown) {
      return this.fail(thrown)
    }
  }

  fail(thrown: unknown): Outcome {
    return this.#settle(recover(this.#event, thrown, this.errors))
  }

  #settle(outcome: Outcome): Outcome {
    const { result } = this
    if (!result) this.result = outcome
    else if (result instanceof Answer) discardUnless(result, outcome)
    else void result.then((answer) => discardUnless(answer, outcome))
    return outcome
  }

  #silence(): Error {
    const where = this.#layer.file ?? `the \`use\` of ${this.#event.route?.file}`
    return new Error(
      `A middleware in ${where} neither called next() nor returned an answer. End it with \`return next()\`.`,
    )
  }
}

function discardUnless(answer: Answer, kept: Outcome): void {
  if (answer !== kept) answer.discard()
}
