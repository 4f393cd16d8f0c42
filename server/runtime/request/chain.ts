import { Answer, type MaybeAnswer } from './answer.ts'
import type { RequestEvent } from './event.ts'
import { NOT_FOUND } from './h3-private.ts'
import { isThenable } from './kinds.ts'
import { recover, type ErrorHandler } from './recover.ts'
import { toAnswer } from './to-answer.ts'
import { wait, whenReady } from './wait.ts'

/** The rest of a request, from some point of its chain. It never throws, and is async only where the app's code is. */
export type Step = (event: RequestEvent) => MaybeAnswer

export type Handler = (event: RequestEvent) => unknown

export interface RawNext {
  (added?: object): MaybeAnswer
  orThrow(added?: object): Promise<Answer>
}

export type RawMiddleware = ((event: RequestEvent, next: RawNext) => unknown) & { [STRICT]?: RawMiddleware }

/** On the result of `middleware()`: the function that it was given. */
const STRICT: unique symbol = Symbol.for('espalier.middleware')

export interface Link {
  middleware: RawMiddleware
  /** Both are undefined in a route's `use`, which belongs to the matched file. */
  file?: string
  errors?: ErrorHandler[]
}

/** Builds a chain once, so that a request pays only for the calls. The first link is the outermost. */
export function compose(links: Link[], handler: Handler): Step {
  return links.reduceRight<Step>((inner, link) => wrap(link, inner), endpoint(handler))
}

/** Marks a middleware as one that must call `next` or answer. */
export function defineMiddleware(middleware: RawMiddleware): RawMiddleware {
  // A chain of ours never calls this. Any other caller, such as h3's own chain, gets the same rules through it.
  const marked: RawMiddleware = (event, next) =>
    event.plan
      ? wrap(
          { middleware: marked },
          endpoint(() => next(), false),
        )(event)
      : middleware(event, next)
  marked[STRICT] = middleware
  return marked
}

/** Unless `isLast`, the handler only goes on with the chain that this one was called from. */
function endpoint(handler: Handler, isLast = true): Step {
  const run: Step = (event) => {
    const depth = ++event.depth
    const { present } = event.plan
    if (present) return present(event, handler)
    try {
      const value = handler(event)
      return isThenable(value)
        ? wait(event, depth, event.plan.errors, value, finishHandler)
        : finishHandler(value, event)
    } catch (thrown) {
      return recover(event, thrown, event.plan.errors)
    }
  }
  return (event) => (event.standIn ? event.standIn.answer(event, run, isLast ? handler : undefined) : run(event))
}

function finishHandler(value: unknown, event: RequestEvent): MaybeAnswer {
  const { plan } = event
  try {
    return whenReady(toAnswer(value, event, plan.status), plan.errors)
  } catch (thrown) {
    return recover(event, thrown, plan.errors)
  }
}

export function wrap(link: Link, inner: Step): Step {
  const middleware = link.middleware[STRICT] ?? link.middleware
  const isStrict = middleware !== link.middleware

  return (event) => {
    const call = new Call(event, link, inner, isStrict)
    const next = ((added) => call.next(added)) as RawNext
    // V8 makes a function that is written straight into a property in its old space, with all that the function holds.
    const orThrow: RawNext['orThrow'] = (added) => call.nextOrThrow(added)
    next.orThrow = orThrow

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
  result: MaybeAnswer | undefined = undefined
  readonly #event: RequestEvent
  readonly #link: Link
  readonly #inner: Step
  readonly #isStrict: boolean
  readonly #statusWrites: number

  constructor(event: RequestEvent, link: Link, inner: Step, isStrict: boolean) {
    this.depth = ++event.depth
    this.#event = event
    this.#link = link
    this.#inner = inner
    this.#isStrict = isStrict
    event.heldBy ??= link
    this.#statusWrites = isStrict ? 0 : (event.staged?.statusWrites ?? 0)
  }

  get errors(): ErrorHandler[] {
    return this.#link.errors ?? this.#event.plan.errors
  }

  next(added?: object): MaybeAnswer {
    if (this.result) return this.result
    const event = this.#event
    if (event.interruption) return (this.result = recover(event, event.interruption, this.errors))
    if (event.heldBy === this.#link) event.heldBy = undefined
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

  finish(value: unknown): MaybeAnswer {
    const event = this.#event
    if (value === undefined || value === NOT_FOUND) {
      if (this.result) return this.result
      if (this.#isStrict) return this.fail(this.#silence())
      const { status = 0, statusWrites = 0 } = event.staged ?? {}
      if (status < 300 || statusWrites === this.#statusWrites) return this.next()
    }
    try {
      return this.#settle(whenReady(toAnswer(value === NOT_FOUND ? undefined : value, event, 200), this.errors))
    } catch (thrown) {
      return this.fail(thrown)
    }
  }

  fail(thrown: unknown): MaybeAnswer {
    return this.#settle(recover(this.#event, thrown, this.errors))
  }

  #settle(given: MaybeAnswer): MaybeAnswer {
    const { result } = this
    if (!result) this.result = given
    else if (result instanceof Answer) discardUnless(result, given)
    else void result.then((answer) => discardUnless(answer, given))
    return given
  }

  #silence(): Error {
    const where = this.#link.file ?? `the \`use\` of ${this.#event.route?.file}`
    return new Error(
      `A middleware in ${where} neither called next() nor returned an answer. End it with \`return next()\`.`,
    )
  }
}

function discardUnless(answer: Answer, kept: MaybeAnswer): void {
  if (answer !== kept) answer.discard()
}
