import { getQuery, type H3, type H3EventContext } from 'h3'
import type { Logger } from 'pino'
import type { ServerRequest } from 'srvx'
import type { BaseConfig } from '../config/schema.ts'
import type { AppError } from '../errors/app-error.ts'
import type { Answer } from './answer.ts'
import type { AppCore } from './app-core.ts'
import type { Link } from './chain.ts'
import type { Exchange } from './exchange.ts'
import { STAGED } from './h3-private.ts'
import { LazyEvent } from './lazy-event.ts'
import type { Plan, RouteInfo } from './plan.ts'
import { Staged } from './staged.ts'
import type { StandIn } from './stand-in.ts'
import type { PendingStep } from './wait.ts'

/** The state of one request. Whatever costs an allocation is made on first use. */
export class RequestEvent extends LazyEvent {
  [key: symbol]: unknown
  readonly core: AppCore
  readonly plan: Plan
  locals: Record<string, unknown> = {}
  body: unknown = undefined
  error: AppError | undefined = undefined

  /** The answer that `error` became. */
  errorAnswer: Answer | undefined = undefined
  /** Set once an answer is being sent. */
  isAnswered = false
  /** How many steps of the chain have begun. */
  depth = 0
  /** The middleware that has begun and has not called `next`. */
  heldBy: Link | undefined = undefined
  /** When it times out, by `performance.now()`. Set once it has had to wait. */
  deadline: number | undefined = undefined
  /** The steps that have waited for a promise, latest first. */
  pendingSteps: PendingStep | undefined = undefined
  /** Why the request was given up, once it has been. No further step begins. */
  interruption: AppError | undefined = undefined
  /** Set by `cache()`. */
  standIn: StandIn | undefined

  #rawParams: Record<string, string> | undefined
  #query: unknown
  #valid: Record<string, unknown> | undefined
  #log: Logger | undefined
  #logFields: Record<string, unknown> | undefined
  #controller: AbortController | undefined
  #runtime: ServerRequest['runtime']
  /** The request's own event, where this one is a second run inside it. */
  #outer: RequestEvent | undefined
  #laterWork: Promise<unknown> | undefined
  #onFinish: (() => void)[] | undefined

  constructor(core: AppCore, plan: Plan, context: H3EventContext, exchange: Exchange, outer?: RequestEvent) {
    super(context, exchange)
    this.core = core
    this.plan = plan
    this.#outer = outer && (outer.#outer ?? outer)
    this.standIn = outer?.standIn
    this[STAGED] = undefined
  }

  /** Whether this is a second run inside a request, such as for a layout's data. */
  get isInner(): boolean {
    return this.#outer !== undefined
  }

  get app(): H3 {
    return this.core.h3
  }

  get res(): Staged {
    return (this[STAGED] ??= new Staged()) as Staged
  }

  get runtime(): ServerRequest['runtime'] {
    return (this.#runtime ??= this.exchange.runtime(this.#outer ?? this))
  }

  /** `res`, if anything has used it. */
  get staged(): Staged | undefined {
    return this[STAGED] as Staged | undefined
  }

  get route(): RouteInfo | undefined {
    return this.plan.route
  }

  get params(): Record<string, unknown> {
    return this.context.params!
  }

  set params(params: Record<string, unknown>) {
    this.#rawParams ??= this.context.params
    this.context.params = params as Record<string, string>
  }

  /** The params as strings, also once validation has replaced them. */
  get rawParams(): Record<string, string> {
    return this.#rawParams ?? this.context.params!
  }

  get query(): unknown {
    return (this.#query ??= getQuery(this))
  }

  set query(query: unknown) {
    this.#query = query
  }

  get valid(): Record<string, unknown> {
    return (this.#valid ??= {})
  }

  set valid(valid: Record<string, unknown>) {
    this.#valid = valid
  }

  get services(): Record<string, unknown> {
    return this.core.services.instances
  }

  get config(): BaseConfig {
    return this.core.config
  }

  get log(): Logger {
    return (this.#log ??= this.#logFields ? this.core.log.child(this.#logFields) : this.core.log)
  }

  set log(log: Logger) {
    this.#log = log
  }

  /** Adds fields to every later line of `log`, without the cost of a child logger for a request that logs nothing. */
  addLogFields(fields: Record<string, unknown>): void {
    if (this.#log) this.#log = this.#log.child(fields)
    else this.#logFields = this.#logFields ? { ...this.#logFields, ...fields } : fields
  }

  get signal(): AbortSignal {
    if (this.#outer) return this.#outer.signal
    if (!this.#controller) {
      const controller = (this.#controller = new AbortController())
      if (this.interruption) controller.abort(this.interruption)
      else this.exchange.onLeave((reason) => controller.abort(reason))
    }
    return this.#controller.signal
  }

  abort(reason: AppError): void {
    this.#outer?.abort(reason)
    this.interruption = reason
    this.#controller?.abort(reason)
  }

  /** A stop waits for this work as it does for a request. */
  waitUntil(promise: Promise<unknown>): void {
    if (this.#outer) return this.#outer.waitUntil(promise)
    const work = Promise.resolve(promise).catch((err: unknown) =>
      this.log.error({ err }, 'Work passed to waitUntil failed'),
    )
    this.#laterWork = this.#laterWork?.then(() => work) ?? work
    this.core.hold(work)
  }

  get hasLaterWork(): boolean {
    return this.#laterWork !== undefined
  }

  /** Calls `proceed` once all that was passed to `waitUntil` has ended. */
  afterLaterWork(proceed: () => void): void {
    const work = this.#laterWork
    if (work) void work.then(() => (work === this.#laterWork ? proceed() : this.afterLaterWork(proceed)))
    else proceed()
  }

  /** Puts off a clean-up until the response has ended, and the work that outlasts it. */
  onFinish(cleanUp: () => void): void {
    if (this.#outer) this.#outer.onFinish(cleanUp)
    else (this.#onFinish ??= []).push(cleanUp)
  }

  /** For the transport: the response has ended. */
  finish(): void {
    const cleanUps = this.#onFinish
    if (cleanUps) this.afterLaterWork(() => cleanUps.splice(0).forEach((cleanUp) => cleanUp()))
  }
}
